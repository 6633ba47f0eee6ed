package org.gramshare.custodian.cli;

import com.google.gson.JsonObject;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.Csv;
import org.gramshare.shared.text.Escapes;
import org.gramshare.v1.LogEntry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "list",
    description = "Prints the log's entries, oldest first, checking each on the way.",
    footer = "%nExample: gramshare-node audit list --analyst alice --event fetch --format csv")
final class AuditListCommand extends CustodianSubcommand {
  private static final List<String> FIELDS =
      List.of(
          "index",
          "time",
          "event",
          "analyst",
          "study",
          "dataset",
          "version",
          "expires",
          "detail",
          "release",
          "analyst_key",
          "nonce",
          "plan",
          "call");
  private static final String TABLE_ROW = "%6s  %-20s  %-13s  %-12s  %-12s  %-12s  %7s  %-10s  %s";

  enum Format {
    TABLE,
    CSV,
    JSON
  }

  @Option(
      names = "--event",
      paramLabel = "EVENT",
      split = ",",
      description =
          "publish, refusal, grant, revoke, fetch, export, withdraw, policy_change, key_change, convene, contribute, decline, combine or spend.")
  private List<LogEntry.Event> events = new ArrayList<>();

  @Option(names = "--analyst", paramLabel = "NAME", description = "Only this analyst's entries.")
  private @Nullable String analyst;

  @Option(names = "--study", paramLabel = "STUDY", description = "Only this study's.")
  private @Nullable String study;

  @Option(names = "--dataset", paramLabel = "NAME", description = "Only this dataset's.")
  private @Nullable String dataset;

  @Option(
      names = "--since",
      paramLabel = "DATE",
      converter = Day.class,
      description = "From this day (UTC).")
  private LocalDate since = LocalDate.MIN;

  @Option(
      names = "--until",
      paramLabel = "DATE",
      converter = Day.class,
      description = "Through this day (UTC).")
  private LocalDate until = LocalDate.MAX;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), csv or json.")
  private Format format = Format.TABLE;

  private String separator = "";

  @Override
  void run(Custodian custodian) {
    out().print(format == Format.JSON ? "[" : line(FIELDS));
    custodian
        .audit()
        .forEach(
            entry -> {
              if (matches(entry)) {
                out().print(line(values(entry)));
              }
            });
    out().print(format == Format.JSON ? "\n]\n" : "");
  }

  private boolean matches(LogEntry entry) {
    LocalDate day = LocalDate.ofInstant(Instant.ofEpochSecond(entry.getTime()), ZoneOffset.UTC);
    return (events.isEmpty() || events.contains(entry.getEvent()))
        && (analyst == null || analyst.equals(entry.getAnalyst()))
        && (study == null || study.equals(entry.getStudy()))
        && (dataset == null || dataset.equals(entry.getDataset()))
        && !day.isBefore(since)
        && !day.isAfter(until);
  }

  private static List<String> values(LogEntry entry) {
    return List.of(
        String.valueOf(entry.getIndex()),
        Instant.ofEpochSecond(entry.getTime()).toString(),
        entry.getEvent().name().toLowerCase(Locale.ROOT),
        entry.getAnalyst(),
        entry.getStudy(),
        entry.getDataset(),
        entry.getVersion() == 0 ? "" : String.valueOf(entry.getVersion()),
        entry.getExpires(),
        entry.getDetail(),
        Sha256.hex(entry.getReleaseId()),
        entry.getAnalystKey(),
        Sha256.hex(entry.getNonce()),
        Sha256.hex(entry.getPlanId()),
        Sha256.hex(entry.getCallId()));
  }

  private String line(List<String> values) {
    return switch (format) {
      case TABLE -> Escapes.terminal(TABLE_ROW.formatted(values.toArray())).stripTrailing() + "\n";
      case CSV -> Csv.text(List.of(values));
      case JSON -> json(values);
    };
  }

  private String json(List<String> values) {
    JsonObject json = new JsonObject();
    for (int i = 0; i < FIELDS.size(); i++) {
      String value = values.get(i).isEmpty() ? null : values.get(i);
      if (value != null && Set.of("index", "version").contains(FIELDS.get(i))) {
        json.addProperty(FIELDS.get(i), Long.parseLong(value));
      } else {
        json.addProperty(FIELDS.get(i), value);
      }
    }
    String line = separator + "\n  " + json;
    separator = ",";
    return line;
  }
}
