package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.text.Setting;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which table to read, and how. */
final class SourceOptions {
  private static final long PROGRESS_STEP = 1 << 17;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "CSV or TSV (also gzipped), xlsx, Parquet, sas7bdat, or a jdbc: URL.")
  String location;

  @Option(
      names = "--spec",
      paramLabel = "FILE",
      description = "The dataset spec, as 'inspect' proposes it.")
  @Nullable Path specFile;

  @Option(
      names = "--query",
      paramLabel = "SQL",
      description = "The query, for a jdbc: URL. The password comes from GRAMSHARE_DB_PASSWORD.")
  private @Nullable String query;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "The column that names the person. It is never released.")
  private @Nullable String id;

  DatasetSpec spec() {
    DatasetSpec spec =
        specFile == null ? new DatasetSpec() : DatasetSpec.of(Setting.read(specFile));
    Optional.ofNullable(query).ifPresent(sql -> spec.source("query", sql));
    Optional.ofNullable(id).ifPresent(spec::id);
    return spec;
  }

  static LongConsumer counting(Consumer<String> progress) {
    return rows -> {
      if (rows % PROGRESS_STEP == 0) {
        progress.accept("Read %,d rows".formatted(rows));
      }
    };
  }
}
