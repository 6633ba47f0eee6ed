package org.gramshare.custodian.spec;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;

import java.util.List;
import org.gramshare.shared.GramshareException;

/**
 * A reason why a table cannot be read as its spec says.
 *
 * @param problem what is wrong, and the ways forward
 * @param remedies the safest of those ways, where lines for the spec can give it
 */
public record Obstacle(String problem, List<Remedy> remedies) {
  /** Takes the remedies one by one. */
  public Obstacle(String problem, Remedy... remedies) {
    this(problem, List.of(remedies));
  }

  /** Rides as the failure's cause, so that nobody has to read remedies back from a message. */
  private static final class Remedies extends Exception {
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Always a list of the JDK's.
    private final List<Remedy> lines;

    Remedies(String problems, List<Remedy> lines) {
      super(problems, null, false, false);
      this.lines = lines;
    }
  }

  /**
   * Does nothing if there are no obstacles.
   *
   * @throws GramshareException for bad input, listing every problem and then the remedies
   */
  public static void raise(List<Obstacle> obstacles) {
    if (obstacles.isEmpty()) {
      return;
    }
    List<Remedy> remedies = obstacles.stream().flatMap(one -> one.remedies.stream()).toList();
    String problems = obstacles.stream().map(Obstacle::problem).collect(joining("\n"));
    throw SPEC_INCOMPLETE
        .error(
            remedies.isEmpty()
                ? problems
                : problems
                    + "\nTo go on, add --fix, or end the spec with:\nremedies:\n"
                    + Remedy.lines(remedies).stripTrailing())
        .with("remedies", remedies.stream().map(Remedy::yaml).toList())
        .because(new Remedies(problems, remedies));
  }

  /** The remedies of a failure that {@link #raise} threw. Any other has none. */
  public static List<Remedy> remediesOf(GramshareException failure) {
    return failure.getCause() instanceof Remedies remedies ? remedies.lines : List.of();
  }

  /** What a failure says, without any advice to fix it. */
  public static String problemsOf(GramshareException failure) {
    return String.valueOf(
        (failure.getCause() instanceof Remedies remedies ? remedies : failure).getMessage());
  }
}
