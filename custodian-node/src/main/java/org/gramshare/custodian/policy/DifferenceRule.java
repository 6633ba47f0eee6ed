package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.Manifest;

/**
 * Subtracting two Gram matrices gives that of the people who differ, and its rank is at most their
 * number. Where the tables are the same, each release only adds synthetic rows, and those have a
 * budget. It needs no stored rows, and matches columns and levels by origin and by name.
 */
final class DifferenceRule {
  private static final int SMALL_LEVEL_CHANGE = 2;

  private final Proposal proposal;
  private final Compared proposed;
  private final Manifest release;
  private final Compared earlier;
  private final Findings findings;

  /** One way to match the columns, and what subtracting them gives. */
  private record Subtraction(List<Match> matches, Difference whole) {}

  private DifferenceRule(Proposal proposal, Manifest release, Compared earlier, Findings findings) {
    this.proposal = proposal;
    this.proposed = Compared.of(proposal);
    this.release = release;
    this.earlier = earlier;
    this.findings = findings;
  }

  /** How a table stands to an earlier one. */
  enum Overlap {
    /** Nothing shows that they have people in common. */
    NONE,
    /** The same rows, coded alike. */
    SAME,
    /** A few rows more or fewer, or the same rows coded otherwise. */
    NEAR
  }

  static void check(Proposal proposal, Findings findings) {

    long released = 0;
    for (EarlierRelease release : proposal.earlier()) {
      OptionalInt sampleRows =
          release.contributed().isEmpty()
              ? compare(proposal, release, findings)
              : OptionalInt.empty();
      if (sampleRows.isPresent()) {
        findings.recordSameRows(release.manifest());
        released += sampleRows.getAsInt();
      }
    }
    checkBudget(proposal, released, findings);
  }

  /** It tells who the people are, and so does not depend on how loose the node's limit is. */
  static Overlap overlap(Proposal proposal, EarlierRelease release) {
    Findings findings = new Findings(Policy.defaults());
    boolean sameRows = compare(proposal, release, findings).isPresent();
    return findings.isViolated(Limit.MIN_CHANGE)
        ? Overlap.NEAR
        : sameRows ? Overlap.SAME : Overlap.NONE;
  }

  /** Returns the size of the sample that the release has of these very rows, if it has them. */
  private static OptionalInt compare(Proposal proposal, EarlierRelease release, Findings findings) {
    OptionalInt sampleRows = OptionalInt.empty();
    for (Compared earlier : Compared.allOf(release)) {
      if (earlier.isWorthSubtracting(Compared.of(proposal))
          && new DifferenceRule(proposal, release.manifest(), earlier, findings).compare()) {
        sampleRows = OptionalInt.of(earlier.sampleRows());
      }
    }
    return sampleRows;
  }

  /**
   * Returns whether the two are of the same rows, in the columns that they share. One way of
   * matching that explains them fully is enough. Otherwise every way must be safe.
   */
  private boolean compare() {
    List<Subtraction> subtractions = new ArrayList<>();
    List<Regrouping> regroupings = List.of();
    boolean sameRows = false;
    for (List<Match> measured : new Matching(proposed, earlier).ways()) {
      List<Match> matches =
          DerivedMatching.extend(measured, proposed, earlier, proposal.training());
      Difference whole = subtractFinely(matches);
      boolean informative = whole.columns() > 1;
      if (whole.rank() == 0) {
        List<Regrouping> found =
            Regrouping.allOf(informative ? matches : regrouped(matches), proposed, earlier);
        if (informative && found.isEmpty()) {
          return true;
        }
        sameRows |= informative;
        regroupings = regroupings.isEmpty() ? found : regroupings;
      } else if (informative) {
        subtractions.add(new Subtraction(matches, whole));
      }
    }
    if (regroupings.isEmpty()) {
      checkChange(subtractions);
    } else if (findings.recordsBreach(Limit.MIN_CHANGE, 1)) {
      regroupings.forEach(this::refuse);
    }
    return sameRows;
  }

  /** Where only the row counts agree, factors that merely share a name are other people's. */
  private static List<Match> regrouped(List<Match> matches) {
    return matches.stream().filter(match -> !match.groups().isEmpty() || !match.alike()).toList();
  }

  private Difference subtract(List<Match> matches) {
    return Difference.of(proposed, earlier, matches);
  }

  /**
   * Columns that nearly follow from others blunt the test of the whole, so a number that is coded
   * otherwise is also tried alone.
   */
  private Difference subtractFinely(List<Match> matches) {
    Difference whole = subtract(matches);
    return whole.rank() > 0
        ? whole
        : matches.stream()
            .filter(match -> match.isOfNumbers() && !match.alike())
            .map(match -> subtract(List.of(match)))
            .filter(own -> own.rank() > 0)
            .findFirst()
            .orElse(whole);
  }

  private String title() {
    return earlier.group().map(level -> "the group " + level + " of ").orElse("")
        + "version "
        + release.version()
        + " of "
        + release.dataset();
  }

  private void refuse(Regrouping regrouping) {
    findings.addViolation(
        Limit.MIN_CHANGE,
        ("The same people are in %s, with the values of '%s' grouped in another way, so subtracting could give a rare"
                + " level that each hides. Group them as that release did, or only split its levels, or only merge them.")
            .formatted(title(), regrouping.column().name()),
        regrouping.remedies(proposal));
  }

  private void checkChange(List<Subtraction> subtractions) {
    if (subtractions.isEmpty()) {
      return;
    }
    if (findings.recordsBreach(
        Limit.MIN_CHANGE,
        subtractions.stream().mapToDouble(this::fewestPeople).min().orElseThrow())) {
      findings.addViolation(
          Limit.MIN_CHANGE,
          ("Subtracting %s could isolate a few people (the row counts differ by %,d). Release exactly the same"
                  + " rows and coding of the columns they share%s, or wait until %s people have changed.")
              .formatted(
                  title(),
                  rowsApart(),
                  hint(subtractions.get(0).matches()),
                  findings.limitText(Limit.MIN_CHANGE)),
          List.of());

    } else if (proposed.imputation() == 0) {
      boolean nextVersion =
          release.dataset().equals(proposal.dataset()) && proposed.standsFor(earlier);
      Set<List<Object>> seen = new HashSet<>();
      for (Subtraction subtraction : subtractions) {
        subtraction.matches().stream()
            .flatMap(match -> LevelChange.allOf(match, proposed, earlier).stream())
            .filter(change -> change.people() > 0 && change.people() <= SMALL_LEVEL_CHANGE)
            .filter(
                change ->
                    nextVersion
                        || change.looksLikeRecords(subtraction.matches(), proposal.training()))
            .filter(change -> seen.add(List.of(change.column(), change.levels())))
            .forEach(this::refuse);
      }
    }
  }

  /** Names the columns to look at, which the steward may know by other names. */
  private String hint(List<Match> matches) {
    List<String> recoded =
        matches.stream()
            .filter(match -> !match.alike() && match.now().derivation() == null)
            .map(
                match ->
                    match.now().name().equals(match.then().name())
                        ? "'" + match.now().name() + "'"
                        : "'%s', which was '%s'".formatted(match.now().name(), match.then().name()))
            .toList();
    return recoded.isEmpty()
        ? ""
        : " (coded otherwise now: "
            + String.join("; ", recoded)
            + (matches.stream()
                    .anyMatch(
                        match -> proposed.isImputed(match.now()) && earlier.isImputed(match.then()))
                ? "; imputed values change with any other column, and with the rows' order)"
                : ")");
  }

  private long rowsApart() {
    return Math.abs(proposal.n() - earlier.moments().n());
  }

  /**
   * Recoding some columns raises the rank of the whole, and hides nothing in the others. So parts
   * are compared too.
   */
  private double fewestPeople(Subtraction subtraction) {
    List<Match> shared = subtraction.matches();
    List<Match> alike = shared.stream().filter(Match::alike).toList();
    Difference part = alike.size() == shared.size() ? subtraction.whole() : subtract(alike);
    // On the same people a new coding may touch only one. And whatever else changed, one more row
    // leaves a number's own block singular.
    boolean recoded = part.rank() == 0;
    boolean oneRow =
        rowsApart() == 1
            && shared.stream()
                .filter(match -> match.isOfNumbers() && match.now().type() != Column.Type.FLAG)
                .anyMatch(match -> subtract(List.of(match)).equals(new Difference(1, 2)));
    return recoded || oneRow
        ? 1
        : Math.min(subtraction.whole().people(rowsApart()), part.people(rowsApart()));
  }

  private void refuse(LevelChange change) {
    if (findings.recordsBreach(Limit.MIN_CHANGE, (double) change.people())) {
      findings.addViolation(
          Limit.MIN_CHANGE,
          "Since %s, the count of %s = %s has changed by only %d, so subtracting would give those people's records. Wait for more, or leave the column out."
              .formatted(
                  title(),
                  change.column().name(),
                  String.join(" or ", change.levels()),
                  change.people()),
          proposal.leaveOut(change.column(), "too few people have changed in it"));
    }
  }

  /** The samples that went into sums count too. */
  static void checkBudget(Proposal proposal, long releasedAlone, Findings findings) {
    Stream<Manifest> contributed =
        proposal.earlier().stream()
            .filter(
                earlier ->
                    earlier.contributed().filter(Contributed::ownStratum).isPresent()
                        && overlap(proposal, earlier) != Overlap.NONE)
            .map(EarlierRelease::manifest);
    long released = releasedAlone + contributed.mapToLong(Manifest::sampleRows).sum();
    if (findings.recordsBreach(
        Limit.SAMPLE_BUDGET, (double) (released + proposal.sampleRows()) / (double) proposal.n())) {
      long left =
          (long) (findings.policy().limit(Limit.SAMPLE_BUDGET) * (double) proposal.n()) - released;
      boolean usable =
          left > 0
              && findings
                  .policy()
                  .allows(
                      Limit.MIN_SAMPLE_ROWS_PER_COLUMN, (double) left / proposal.schema().width());
      findings.addViolation(
          Limit.SAMPLE_BUDGET,
          "%,d synthetic rows were already released from these same rows, and the budget leaves %,d. Grant an earlier release, or wait for new data."
              .formatted(released, Math.max(0, left)),
          usable ? List.of(Remedy.rows(left)) : List.of());
    }
  }
}
