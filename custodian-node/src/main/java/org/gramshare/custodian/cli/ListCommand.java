package org.gramshare.custodian.cli;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.publish.Uncovered;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.text.TextTable;
import picocli.CommandLine.Command;

@Command(
    name = "list",
    description = "Shows the node's keys, releases, grants and privacy budget.",
    footer = "%nExample: gramshare-node list")
final class ListCommand extends CustodianSubcommand {
  @Override
  void run(Custodian custodian) {
    NodeCard card = custodian.card();

    TextTable releases =
        new TextTable(
            "lrlrrrllll",
            "Dataset",
            "Version",
            "Published",
            "Rows",
            "Columns",
            "Sample",
            "Release",
            "Status",
            "Plan",
            "Guarantee");
    for (Custodian.Listing listing : custodian.releases()) {
      Manifest manifest = listing.manifest();
      Optional<Guarantee> guarantee = manifest.moments().gram().guarantee();
      releases.add(
          manifest.dataset(),
          String.valueOf(manifest.version()),
          manifest.publishedAt().toString(),
          (guarantee.isPresent() ? "~" : "") + manifest.moments().n(),
          String.valueOf(manifest.schema().width()),
          String.valueOf(manifest.sampleRows()),
          listing.releaseId().substring(0, 12),
          listing.status(),
          manifest.plan().map(use -> use.signed().shortId()).orElse(""),
          guarantee.map(Guarantee::toString).orElse(""));
    }
    TextTable grants = new TextTable("llll", "Analyst", "Study", "Dataset", "Expires");
    for (Grant grant : custodian.grants().all()) {
      String expiry = grant.lastDay().map(LocalDate::toString).orElse("never");
      grants.add(
          grant.analyst(),
          grant.study(),
          grant.dataset(),
          expiry + (grant.holdsAt(Instant.now()) ? "" : " (expired)"));
    }
    out()
        .printf(
            "Node %s%nFingerprint: %s%nSigning key: %s%n%n%s%n%s%n%s",
            card.name(),
            card.fingerprint(),
            card.chain().current().fingerprint(),
            releases,
            grants,
            PrivateText.of(custodian.publisher().budget()));
    custodian.unguardedReleases().forEach(this::warn);
    List<Manifest> all = custodian.releases().stream().map(Custodian.Listing::manifest).toList();
    Uncovered.among(all).ifPresent(this::warn);
  }
}
