package org.gramshare.custodian.publish;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spec.Overrides;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;

/**
 * What the steward asks to publish. It holds only names and choices, so it can be run again.
 *
 * @param dataset its name; publishing again makes its next version
 * @param table a file, or whatever else a source reads
 * @param spec the dataset spec's file
 * @param fix whether remedies are applied until the policy passes
 * @param report where to write the steward's report, which is internal
 */
public record PublishRequest(
    String dataset,
    String table,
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
    Names.check("a dataset", dataset);
    if (sample instanceof Sample.Given && overrides.rows().isPresent()) {
      throw BAD_OPTION.error("A given sample is released as it is, so its size cannot be chosen.");
    }
  }

  /** What is read, and so must not be written over. */
  List<String> inputs() {
    List<String> inputs = new ArrayList<>(List.of(table));
    spec.ifPresent(file -> inputs.add(file.toString()));
    if (sample instanceof Sample.Given given) {
      inputs.add(given.location());
    }
    return inputs;
  }
}
