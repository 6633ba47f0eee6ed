package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.Tables.patients;
import static org.gramshare.custodian.Tables.release;

import java.time.Instant;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.ReleasedMoments;

/** A table with one known person in it, and the means to read them back from a release. */
final class Leaks {
  static final int N = 600;
  static final int AGE = 0;
  static final int MARKER = 4;
  static final SampleOrigin CART = new SampleOrigin.BuiltIn();
  static final String TARGET = "47.3,F,west,2.718,1";

  private Leaks() {}

  /** The target is row 0. */
  static List<String> table() {
    List<String> lines = patients(N, 1);
    lines.set(1, TARGET);
    return lines;
  }

  static Policy without(Limit... limits) {
    Policy policy = Policy.defaults();
    for (Limit limit : limits) {
      policy = policy.with(limit, limit.isFloor() ? 0 : 1e9);
    }
    return policy;
  }

  /** One entry of X'X. Slot −1 is the intercept. */
  static double sum(Moments gram, int j, int k) {
    return (k < 0 ? 0 : gram.crossProduct(j, k))
        + (double) gram.n() * gram.mean(j) * (k < 0 ? 1 : gram.mean(k));
  }

  static void assertIsTarget(IntToDoubleFunction recovered) {
    assertThat(recovered.applyAsDouble(AGE)).isCloseTo(47.3, within(1e-3));
    assertThat(recovered.applyAsDouble(MARKER)).isCloseTo(2.718, within(1e-3));
  }

  static EarlierRelease published(String dataset, ApprovedRelease release) {
    return new EarlierRelease(
        new Manifest(
            "site",
            dataset,
            1,
            Instant.EPOCH,
            release.sample().schema(),
            release.moments(),
            release.sample().count(),
            List.of(),
            release.disclosure()),
        release.origins());
  }

  /** The Gram matrix that a draft would release. */
  static Moments gram(Draft draft) {
    return ((ReleasedMoments.Exact) Tables.release(draft).moments()).gram();
  }
}
