package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.List;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.synthesis.Copies;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;

/** A synthetic row that equals a rare real row is that person's record. */
final class CopyRule {
  private CopyRule() {}

  static void check(Table real, Rows sample, List<Remedy> remedies, Findings findings) {
    long[] copied =
        Arrays.stream(Copies.sharers(sample, real)).filter(sharers -> sharers > 0).toArray();
    long rare =
        Arrays.stream(copied)
            .filter(sharers -> findings.recordsBreach(Limit.MIN_COPY_COUNT, (double) sharers))
            .count();
    if (rare > 0) {
      findings.addViolation(
          Limit.MIN_COPY_COUNT,
          ("%,d of the sample's rows are exact copies of a real row that fewer than %s people share. If the sample was"
                  + " made elsewhere, remove them; otherwise release fewer columns.")
              .formatted(rare, findings.limitText(Limit.MIN_COPY_COUNT)),
          remedies);
    }
  }
}
