package org.gramshare.custodian.publish;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.WarningReason.NOT_COVERED;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.release.Manifest;

/**
 * Says that a guarantee does not cover an exact release of the same people. Noise hides who is in a
 * private release from the node too, so every release of the other kind is named, and the steward
 * judges.
 */
public final class Uncovered {
  private Uncovered() {}

  /** For a node's stored releases, if they are of both kinds. */
  public static Optional<Warning> among(List<Manifest> releases) {
    Map<Boolean, List<String>> byKind =
        releases.stream()
            .collect(
                Collectors.partitioningBy(
                    release -> release.moments().kind() == ReleaseKind.PRIVATE,
                    Collectors.mapping(Manifest::dataset, Collectors.toList())));
    return Optional.ofNullable(byKind.get(true))
        .filter(guaranteed -> !guaranteed.isEmpty())
        .flatMap(
            guaranteed ->
                beside(
                    guaranteed.stream().distinct().collect(joining(", ")),
                    byKind.getOrDefault(false, List.of()).stream().distinct().toList()));
  }

  /** For a private release that is about to be made. */
  public static Optional<Warning> besidePrivate(String dataset, Publisher.Grounds grounds) {
    List<String> exact =
        grounds.earlier().stream()
            .filter(earlier -> !earlier.isVoid(grounds.earlier(), Set.of()))
            .map(
                earlier ->
                    earlier.manifest().dataset()
                        + (earlier.contributed().isPresent() ? " (in a consortium's sum)" : ""))
            .distinct()
            .toList();
    return beside(dataset, exact);
  }

  private static Optional<Warning> beside(String dataset, List<String> exact) {
    return exact.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NOT_COVERED
                .warning(
                    "This node has made an exact release of %s. The guarantee of %s does not cover that, even if it was withdrawn: people who are in both are protected only by the policy's rules."
                        .formatted(String.join(", ", exact), dataset))
                .with("dataset", dataset)
                .with("exact", exact));
  }

  /** For an exact release, or a share, that is about to be made. */
  public static Optional<Warning> besideExact(Publisher.Grounds grounds) {
    List<String> guaranteed =
        grounds.privateReleases().stream().map(Manifest::dataset).distinct().toList();
    return guaranteed.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NOT_COVERED
                .warning(
                    "This node has made a private release of %s. Its guarantee does not cover an exact one: people who are in both will be protected only by the policy's rules."
                        .formatted(String.join(", ", guaranteed)))
                .with("private", guaranteed));
  }
}
