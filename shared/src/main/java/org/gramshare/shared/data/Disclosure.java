package org.gramshare.shared.data;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.gramshare.shared.Internal;

/**
 * What a release says about how it was made.
 *
 * @param policy the limits in force at publishing, by rule
 * @param generator how the sample was made, in words; never a seed
 * @param outcomes the declared outcomes
 * @param specChanges what the dataset spec did to the table
 */
public record Disclosure(
    Map<String, String> policy, String generator, List<Outcome> outcomes, Changes specChanges) {

  /**
   * An outcome that the custodian declared.
   *
   * @param column the outcome's column
   * @param family the family of its model on every column that is not an outcome
   * @param fidelity the largest distance in standard errors, to one decimal, between that model's
   *     corrected fit and its fit on the real rows; empty if either has no solution
   * @param smallerFidelity the largest such distance over a set of smaller models, each with some
   *     of those columns; empty if it was not measured
   */
  public record Outcome(
      String column, String family, OptionalDouble fidelity, OptionalDouble smallerFidelity) {

    /** An outcome whose smaller models were not measured. */
    public Outcome(String column, String family, OptionalDouble fidelity) {
      this(column, family, fidelity, OptionalDouble.empty());
    }
  }

  /** Copies the collections. */
  public Disclosure {
    policy = Collections.unmodifiableMap(new LinkedHashMap<>(policy));
    outcomes = List.copyOf(outcomes);
  }

  /** Takes the spec's changes as the sentences of a stored release. */
  public Disclosure(
      Map<String, String> policy, String generator, List<Outcome> outcomes, List<String> changes) {
    this(policy, generator, outcomes, Changes.ofStoredSentences(changes));
  }

  /** What the dataset spec did to the table, one sentence each. */
  public List<String> changes() {
    return specChanges.sentences();
  }

  /** The same as typed data. */
  @Internal
  @Override
  public Changes specChanges() {
    return specChanges;
  }
}
