"""Parses a corpus on Spark: {"id", "text"} a line in, {"id", "sentences"} a line out.

    spark-submit spark_parse.py INPUT OUTPUT [FLAGS OF spanwise parse...]
"""

import json
import subprocess
import sys
import tempfile

from pyspark import SparkContext


def write_text(lines, file):
    """Joins the documents with blank lines, which no sentence crosses. Yields each one's id, start and end."""
    end = 0
    for document in (json.loads(line) for line in lines if line.strip()):
        # Spanwise counts CR LF as one character, and offsets in UTF-16 code units.
        text = "\n\n" + document["text"].replace("\r\n", " \n")
        file.write(text.encode("utf-8", "replace"))
        start, end = end + 2, end + len(text.encode("utf-16-le", "replace")) // 2
        yield document["id"], start, end


def parse_partition(lines, flags):
    """One run of the command for the whole partition. A sentence's offset tells which document it is from."""
    with tempfile.NamedTemporaryFile() as file:
        documents = list(write_text(lines, file))
        file.flush()
        command = ["spanwise", "parse", file.name, "--format", "json", "--encoding", "utf-8", "--threads", "1", *flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            parses = map(json.loads, process.stdout)
            parse = next(parses, None)
            for id, start, end in documents:
                sentences = []
                while parse and parse["offset"] < end:
                    sentences.append({**parse, "offset": parse["offset"] - start})
                    parse = next(parses, None)
                yield json.dumps({"id": id, "sentences": sentences})
        # Spark discards all that a failed task wrote, and runs it again.
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)


if __name__ == "__main__":
    source, destination, *flags = sys.argv[1:]
    with SparkContext(appName="spanwise") as spark:
        spark.textFile(source).mapPartitions(lambda lines: parse_partition(lines, flags)).saveAsTextFile(destination)
