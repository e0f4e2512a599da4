import edu.stanford.nlp.trees.ModCollinsHeadFinder;

/** CoreNLP's English head rules throw on labels that they lack, such as MASC's REF. This takes the first child. */
public class Heads extends ModCollinsHeadFinder {
  private static final long serialVersionUID = 1;

  public Heads() {
    defaultRule = new String[] {"left"};
  }
}
