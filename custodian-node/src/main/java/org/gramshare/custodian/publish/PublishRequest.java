package org.gramshare.custodian.publish;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Overrides;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.release.SignedPlan;

/**
 * What the steward asks to publish. It holds only names, choices and a plan, so it can be run
 * again.
 *
 * @param name the dataset's, if it is not the plan's; publishing again makes its next version
 * @param table a file, or whatever else a source reads
 * @param plan what an analyst asks for, if anyone did
 * @param spec the dataset spec's file
 * @param fix whether remedies are applied until the policy passes
 * @param report where to write the steward's report, which is internal
 */
public record PublishRequest(
    Optional<String> name,
    String table,
    Optional<SignedPlan> plan,
    Optional<Path> spec,
    Overrides overrides,
    Sample sample,
    Mode mode,
    boolean fix,
    Optional<Path> report) {

  /** How far to go. */
  public enum Mode {
    /** Store and log the release, or log its refusal. */
    PUBLISH,
    /** Do all that publishing does, but store and log nothing. */
    DRY_RUN
  }

  /** Where the sample is to come from. */
  public sealed interface Sample {
    /** The node's own generator. */
    record BuiltIn() implements Sample {}

    /** The generator of this name on the class path. */
    record Plugin(String name) implements Sample {}

    /** A table that was made elsewhere, to be read through the same spec. */
    record Given(String location) implements Sample {}
  }

  /**
   * Checks what can be checked without opening a file.
   *
   * @throws GramshareException if no dataset can have that name, or a given sample is given a size
   */
  public PublishRequest {
    name.ifPresent(own -> Names.check("a dataset", own));
    if (name.isEmpty() && plan.isEmpty()) {
      throw BAD_OPTION.error(
          "Name the dataset with --dataset, or give an analyst's plan with --plan.");
    }
    if (sample instanceof Sample.Given && overrides.rows().isPresent()) {
      throw BAD_OPTION.error("A given sample is released as it is, so its size cannot be chosen.");
    }
  }

  /** The dataset's name. */
  public String dataset() {
    return name.orElseGet(() -> plan.orElseThrow().plan().data().dataset());
  }

  /** A spec of its own for each caller, since fixing adds to one. */
  public DatasetSpec newSpec() {
    return overrides.over(plan.map(SignedPlan::plan), spec);
  }

  /** What is read, and so must not be written over. */
  public List<String> inputs() {
    List<String> inputs = new ArrayList<>(List.of(table));
    spec.ifPresent(file -> inputs.add(file.toString()));
    if (sample instanceof Sample.Given given) {
      inputs.add(given.location());
    }
    return inputs;
  }
}
