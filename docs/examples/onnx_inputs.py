"""From words to an exported model's inputs, as the model saw them in training. onnx_parse.py uses it."""

import json
import re
import unicodedata

import numpy as np

SPELLINGS = [
    *zip(["-LRB-", "-RRB-", "-LSB-", "-RSB-", "-LCB-", "-RCB-"], "()[]{}"),
    ("[`‘’‚‛]", "'"),
    ("''|[“”„‟«»]", '"'),
    ("[—―]", "--"),
    ("[‐‑]", "-"),
    ("…", "..."),
    (r"\\(?=[/*])", ""),
]


def fold(word):
    """One spelling for each kind of bracket, quote, dash and ellipsis."""
    word = unicodedata.normalize("NFC", word)
    for pattern, spelling in SPELLINGS:
        word = re.sub(pattern, spelling, word)
    return word


def ends(items, count):
    """At most `count` items: the first and the last."""
    return items if len(items) <= count else items[: count // 2] + items[-count // 2 :]


def padded(rows, fill=0):
    longest = max(map(len, rows))
    return np.array([row + [fill] * (longest - len(row)) for row in rows], np.int64)


class LstmInputs:
    UNKNOWN, START, END, PADDING = 0, 1, 2, -1
    LONGEST_WORD = 24

    def __init__(self, vocabulary):
        self.ids = {table: {key: id for id, key in enumerate(keys)} for table, keys in vocabulary.items()}

    def spell(self, word):
        ids = [self.ids["characters"].get(character, self.UNKNOWN) for character in ends(word, self.LONGEST_WORD)]
        return [self.START, *ids, self.END] + [self.PADDING] * (self.LONGEST_WORD - len(ids))

    def __call__(self, sentences):
        def each(convert, fill=0):
            return padded([[convert(word) for word in words] for words in sentences], fill)

        feed = {
            "word_ids": each(lambda word: self.ids["words"].get(word.lower(), self.UNKNOWN)),
            "character_ids": each(self.spell, self.spell("")),
            "lengths": np.array([len(words) for words in sentences], np.int64),
        }
        if (vectors := self.ids.get("vectors")) is not None:
            feed["vector_ids"] = each(lambda word: vectors.get(word, vectors.get(word.lower(), -1)))
        return feed


def spaces_before(words):
    """Whether running text would have a space before each word."""
    open_quotes, joined = set(), True
    for at, word in enumerate(words):
        joins_previous = re.fullmatch(r"[,;:%)\]}/-]|[.?!]+|n't|'(s|m|d|re|ve|ll)", word, re.IGNORECASE)
        joins_next = re.fullmatch(r"[(\[{$£€#/-]", word) and (at > 0 or word != "-")
        if word in ('"', "'"):
            ends_sentence = at == len(words) - 1 or (at > 0 and words[at - 1] in (".", "?", "!"))
            possessive = word == "'" and at > 0 and "'" not in words[at + 1 :]
            joins_previous = word in open_quotes or ends_sentence or possessive
            joins_next = not joins_previous
            (open_quotes.add if joins_next else open_quotes.discard)(word)
        yield not joined and not joins_previous
        joined = joins_next


class TransformerInputs:
    def __init__(self, vocabulary):
        from tokenizers import Tokenizer

        self.start, self.end, self.unknown = vocabulary["start"], vocabulary["end"], vocabulary["unknown"]
        self.positions, spec = vocabulary["positions"], vocabulary["tokenizer"]
        self.special = {token["id"] for token in spec["added_tokens"] if token["special"]}
        steps = spec["pre_tokenizer"].get("pretokenizers", [spec["pre_tokenizer"]]) if spec["pre_tokenizer"] else []
        kinds = {step["type"] for step in steps}
        self.spaces_first_word = "Metaspace" in kinds
        self.space = "▁" if "Metaspace" in kinds else " " if "ByteLevel" in kinds else ""
        # Words go in one at a time, so the tokenizer must add no space or padding of its own.
        steps = [step for step in steps if not (self.spaces_first_word and step["type"] == "WhitespaceSplit")]
        steps = [{**step, "add_prefix_space": False, "prepend_scheme": "never"} for step in steps]
        changes = {"pre_tokenizer": {"type": "Sequence", "pretokenizers": steps}, "padding": None, "truncation": None}
        self.tokenizer = Tokenizer.from_str(json.dumps({**spec, **changes})).compile()

    def split(self, word, spaced):
        """A word such as "[SEP]" is plain text, and one that the tokenizer erases is unknown."""
        text = self.space * spaced + ends(word, 100)
        ids = list(self.tokenizer.encode(text, add_special_tokens=False, encode_special_tokens=True).ids)
        if not self.tokenizer.decode(ids, skip_special_tokens=False).strip():
            return [self.unknown]
        return [self.unknown if id in self.special else id for id in ends(ids, 16)]

    def __call__(self, sentences):
        pieces, sides = [], []
        for words in sentences:
            ids, pairs = [self.start], [[0, 1]]
            for at, (word, spaced) in enumerate(zip(words, spaces_before(words))):
                ids += self.split(word, spaced if at > 0 else self.spaces_first_word)
                pairs.append([len(ids) - 1, len(ids)])
            pieces.append(ids + [self.end])
            sides.append(pairs)
        lengths = np.array([len(ids) for ids in pieces], np.int64)
        if lengths.max() > self.positions:
            raise ValueError(f"a sentence has {lengths.max()} pieces, and the model reads at most {self.positions}")
        return {"piece_ids": padded(pieces), "lengths": lengths, "sides": padded(sides, [0, 0])}
