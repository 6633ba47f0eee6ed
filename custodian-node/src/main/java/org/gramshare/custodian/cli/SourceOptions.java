package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Overrides;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which table to read, and how. */
final class SourceOptions {
  private static final long PROGRESS_STEP = 1 << 17;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "CSV or TSV (also gzipped), xlsx, Parquet, sas7bdat, sav, zsav, dta, or a jdbc: URL.")
  String location;

  @Option(
      names = "--spec",
      paramLabel = "FILE",
      description = "The dataset spec, as 'inspect' proposes it.")
  private @Nullable Path specFile;

  @Option(
      names = "--query",
      paramLabel = "SQL",
      description =
          "The query, for a jdbc: URL or for Spark. A database's password comes from GRAMSHARE_DB_PASSWORD.")
  private @Nullable String query;

  @Option(
      names = "--dictionary",
      paramLabel = "FILE",
      description = "The data dictionary, for a REDCap export.")
  private @Nullable Path dictionary;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "The column that names the person. It is never released.")
  private @Nullable String id;

  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description =
          "What passes over the rows: embedded (the default), or spark, which is a plugin. Then FILE may also be a folder, or catalog:TABLE.")
  private @Nullable String engine;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The engine's cluster, such as spark://HOST:7077.")
  private @Nullable String master;

  Optional<Path> specFile() {
    return Optional.ofNullable(specFile);
  }

  /** These options, and those that only publishing has. */
  Overrides overrides(
      List<String> columns,
      List<String> outcomes,
      List<String> survival,
      Optional<String> by,
      Optional<Long> rows) {
    Map<String, String> source = new LinkedHashMap<>();
    Optional.ofNullable(engine).ifPresent(name -> source.put(Engine.KEY, name));
    Optional.ofNullable(master).ifPresent(url -> source.put(Engine.MASTER, url));
    Optional.ofNullable(query).ifPresent(sql -> source.put("query", sql));
    Optional.ofNullable(dictionary).ifPresent(file -> source.put("dictionary", file.toString()));
    return new Overrides(source, Optional.ofNullable(id), columns, outcomes, survival, by, rows);
  }

  /** These options alone. */
  Overrides overrides() {
    return overrides(List.of(), List.of(), List.of(), Optional.empty(), Optional.empty());
  }

  DatasetSpec spec() {
    return overrides().over(Optional.empty(), specFile());
  }

  /** Tells of the rows read each time that they pass another step. */
  static LongConsumer counting(Consumer<String> progress) {
    AtomicLong steps = new AtomicLong();
    return rows -> {
      if (rows / PROGRESS_STEP > steps.getAndSet(rows / PROGRESS_STEP)) {
        progress.accept("Read %,d rows".formatted(rows));
      }
    };
  }
}
