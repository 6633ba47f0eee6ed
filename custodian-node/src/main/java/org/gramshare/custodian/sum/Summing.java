package org.gramshare.custodian.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.release.ReleaseLimits;

/**
 * Adds up the members' shares as they come, in memory that does not grow with their samples. Used
 * by one thread.
 */
public final class Summing {
  private final Layout layout;
  private final long mostSampleRows;
  private final List<Member> members = new ArrayList<>();
  private Residues sum;

  /** Takes the most rows that the release's sample may have. */
  public Summing(Layout layout, long mostSampleRows) {
    this.layout = layout;
    this.mostSampleRows =
        Math.min(
            mostSampleRows,
            Math.min(
                ReleaseLimits.MAX_SAMPLE_ROWS,
                ReleaseLimits.MAX_SAMPLE_VALUES
                    / Math.max(layout.schema().width(), layout.schema().columns().size())));
    this.sum = Addend.of(IntegerGram.zero(layout)).residues();
  }

  /** Adds one member's masked numbers. */
  public void add(Member member, Residues masked) {
    sum = sum.plus(masked);
    members.add(member);
    List<Long> sizes = members.stream().map(one -> (long) one.sampleRows()).toList();
    if (sizes.stream().mapToLong(Long::longValue).sum() > 2 * mostSampleRows) {
      int cap = Member.cap(sizes, mostSampleRows);
      members.replaceAll(one -> one.withSampleOf(cap));
    }
  }

  /** The members so far. */
  public List<Member> members() {
    return List.copyOf(members);
  }

  /**
   * The sum, once every member's masks have cancelled, with its strata and its sample.
   *
   * @param fewestShared the people that the shared stratum needs before its totals may be known
   * @param sampleRows the most rows of the sample, for so many real ones
   * @throws GramshareException if it overflows, or is not a Gram matrix of rows within the plan
   */
  public Sum open(long fewestShared, LongUnaryOperator sampleRows, SplittableRandom random) {
    Addend total = Addend.from(sum, layout);
    SumCheck.check(total, members);
    return Stratifying.of(
        total,
        members,
        fewestShared,
        Math.min(mostSampleRows, sampleRows.applyAsLong(total.gram().rows())),
        random);
  }
}
