package org.gramshare.analyst.cli;

import org.gramshare.analyst.trust.Identity;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.signing.Passphrase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = "Makes your home: a key, and the public card.json.",
    footer = "%nExample: gramshare init --name alice")
final class InitCommand extends AnalystSubcommand {
  @Option(
      names = "--name",
      required = true,
      paramLabel = "NAME",
      description = "What stewards and their logs call you.")
  private String name;

  @Option(
      names = "--passphrase",
      description = "Protect the key with a passphrase, from GRAMSHARE_PASSPHRASE or the terminal.")
  private boolean protect;

  @Override
  public void run() {
    Passphrase passphrase = Passphrase.fromEnvironment(Identity.PASSPHRASE_VARIABLE);
    AnalystCard card = Identity.create(home, name, protect ? passphrase.required() : passphrase);
    answer(
        unused ->
            Answer.texts(
                "card", Identity.cardFile(home).toString(), "fingerprint", card.fingerprint()));
    out().println("Analyst " + card.name() + " is ready. Send stewards " + Identity.cardFile(home));
    out().println("Fingerprint: " + card.fingerprint());
  }
}
