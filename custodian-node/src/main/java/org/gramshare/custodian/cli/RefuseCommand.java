package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.custodian.node.Custodian;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "refuse",
    description =
        "Refuses a consortium's call for good, so that the lead can call the others again.",
    footer = "%nExample: gramshare-node refuse --call stroke.call --lead a.json --out b.refusal")
final class RefuseCommand extends CustodianSubcommand {
  @Mixin private AnswerOptions answer;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.refusal",
      description = "The file to send to the lead.")
  private Path file;

  @Override
  void run(Custodian custodian) {
    CallFile call = answer.read(Stream.of(file));
    call.refuse(custodian, file);
    out()
        .printf(
            "Refused call %s for good. Send %s to %s.%n",
            call.call().shortId(), file, call.call().lead().name());
  }
}
