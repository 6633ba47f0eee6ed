package org.gramshare.custodian.node;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.release.Manifest;

/**
 * A submitted table, its draft, and the remedies that fixing applied. Closing it frees the table.
 */
public record Preparation(Dataset dataset, Draft draft, List<Remedy> applied)
    implements AutoCloseable {

  /**
   * Reads the table and drafts its release. When fixing, it does so again for as long as there is a
   * new remedy. That ends, because every remedy takes away rows, levels or columns.
   *
   * @throws GramshareException if the table cannot be read, and no remedy that may be applied helps
   */
  public static Preparation of(
      Submission submission, Policy policy, List<EarlierRelease> earlier, SplittableRandom random) {
    Set<Remedy> applied = new LinkedHashSet<>();
    apply(submission.firstFixes(), submission, applied);
    while (true) {
      try {
        Optional<Preparation> done = attempt(submission, policy, earlier, random, applied);
        if (done.isPresent()) {
          return done.get();
        }
      } catch (GramshareException e) {
        if (!apply(Obstacle.remediesOf(e), submission, applied)) {
          throw e;
        }
      }
    }
  }

  /**
   * Only reads the table. When fixing, it does so again for as long as there is a new remedy.
   *
   * @throws GramshareException if the table cannot be read, and no remedy that may be applied helps
   */
  public static Dataset read(Submission submission, Predicate<Remedy> usable) {
    Set<Remedy> applied = new HashSet<>();
    while (true) {
      try {
        Dataset dataset =
            Dataset.read(submission.location(), submission.spec(), submission.progress());
        if (!apply(
            dataset.repetition().map(Obstacle::remedies).orElse(List.of()), submission, applied)) {
          return dataset;
        }
        dataset.close();
      } catch (GramshareException e) {
        if (!apply(Obstacle.remediesOf(e).stream().filter(usable).toList(), submission, applied)) {
          throw e;
        }
      }
    }
  }

  /**
   * The earlier releases of the same rows as the table has under its spec. None if it cannot be
   * read so: the reason is for the reading that counts to give.
   */
  public static List<Manifest> sameRows(
      Submission submission, Policy policy, List<EarlierRelease> earlier) {
    try (Dataset dataset =
        Dataset.read(submission.location(), submission.spec(), submission.progress())) {
      Draft.Request request =
          new Draft.Request(
              submission.dataset(),
              dataset,
              submission.spec(),
              dataset.changes(),
              new SampleOrigin.BuiltIn());
      return Review.of(Draft.propose(request, policy, earlier, new SplittableRandom()), policy)
          .findings()
          .sameRows();
    } catch (GramshareException unreadable) {
      return List.of();
    }
  }

  /** Empty if a remedy was applied, so that the table must be read again. */
  private static Optional<Preparation> attempt(
      Submission submission,
      Policy policy,
      List<EarlierRelease> earlier,
      SplittableRandom random,
      Set<Remedy> applied) {
    Dataset dataset = Dataset.read(submission.location(), submission.spec(), submission.progress());
    Optional<Preparation> done = Optional.empty();
    try {
      Draft.Request request =
          new Draft.Request(
              submission.dataset(),
              dataset,
              submission.spec(),
              dataset.changes(),
              submission.origin().apply(dataset));
      // No sample is drawn for a table that is about to change.
      if (submission.fixing().isEmpty()
          || !apply(
              Review.of(Draft.propose(request, policy, earlier, random), policy)
                  .findings()
                  .remedies(),
              submission,
              applied)) {
        Draft draft = Draft.of(request, policy, earlier, random);
        if (!apply(draft.review().findings().remedies(), submission, applied)) {
          done = Optional.of(new Preparation(dataset, draft, List.copyOf(applied)));
        }
      }
      return done;
    } finally {
      if (done.isEmpty()) {
        dataset.close();
      }
    }
  }

  /** Returns whether any remedy was new, and may be applied. */
  private static boolean apply(List<Remedy> remedies, Submission submission, Set<Remedy> applied) {
    int before = applied.size();
    for (Remedy remedy : remedies) {
      if (submission.fixing().isPresent() && applied.add(remedy)) {
        submission.spec().apply(remedy);
        submission.fixing().get().accept(remedy);
      }
    }
    return applied.size() > before;
  }

  @Override
  public void close() {
    dataset.close();
  }
}
