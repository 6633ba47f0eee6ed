package org.gramshare.custodian.sum;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;

/**
 * What is summed in secret, of one site or of them all.
 *
 * @param gram the Gram matrix
 * @param ofMeans the same as if each row were its site's rounded mean, for the sites in the shared
 *     stratum that give one. Their scatter keeps the differences between those sites out of the
 *     slopes
 * @param sitesWithMeans how many those are
 */
public record Addend(IntegerGram gram, IntegerGram ofMeans, BigInteger sitesWithMeans) {
  /** A site's Gram matrix alone. */
  public static Addend of(IntegerGram gram) {
    return new Addend(gram, IntegerGram.zero(gram.layout()), BigInteger.ZERO);
  }

  /** The same, with one more site's rounded totals. */
  public Addend withMeans(long rows, List<Double> totals) {
    return new Addend(
        gram,
        ofMeans.plus(IntegerGram.ofMeanRows(gram.layout(), rows, totals)),
        sitesWithMeans.add(BigInteger.ONE));
  }

  /** How many numbers it is. */
  public static int size(Layout layout) {
    return 2 * IntegerGram.size(layout) + 1;
  }

  /** Its numbers, in the order of the format. */
  public Residues residues() {
    return Residues.of(
        Stream.of(gram.entries(), ofMeans.entries(), List.of(sitesWithMeans))
            .flatMap(List::stream));
  }

  /** What some numbers stand for. They may be nonsense. */
  static Addend from(Residues residues, Layout layout) {
    List<BigInteger> all = residues.signed();
    int size = IntegerGram.size(layout);
    return new Addend(
        new IntegerGram(layout, all.subList(0, size)),
        new IntegerGram(layout, all.subList(size, 2 * size)),
        all.get(2 * size));
  }
}
