package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.custodian.consortium.Contributing;
import org.gramshare.custodian.node.Custodian;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "contribute",
    description = "Answers a consortium's call with this site's masked share.",
    footer = {
      "%nExamples:",
      "  gramshare-node contribute icu.csv --call stroke.call --lead a.json --dry-run --report review.html",
      "  gramshare-node contribute icu.csv --call stroke.call --lead a.json --spec icu.yaml --out b.share"
    })
final class ContributeCommand extends CustodianSubcommand {
  @Mixin private AnswerOptions answer;
  @Mixin private OwnTableOptions table;

  @Option(names = "--out", paramLabel = "F.share", description = "The file to send to the lead.")
  private @Nullable Path file;

  @Override
  void run(Custodian custodian) {
    Optional<Path> share = Optional.ofNullable(file);
    CallFile call = answer.read(Stream.concat(share.stream(), table.report().stream()));
    String id = call.call().shortId();
    String lead = call.call().lead().name();
    out()
        .println(
            switch (Contributing.run(
                custodian,
                table.request(call, Optional.empty()),
                share,
                new PublishPrinter(out(), this::note, this::warn, this::progress, table.fix))) {
              case CONTRIBUTED ->
                  "Contributed to call %s. Send %s to %s.".formatted(id, file, lead);
              case REPEATED ->
                  "This node had already answered call %s, so the table was not read again. %s is that same share."
                      .formatted(id, file);
              case DRY_RUN ->
                  "The policy allows a share of call %s. This was a dry run, and none was made."
                      .formatted(id);
            });
  }
}
