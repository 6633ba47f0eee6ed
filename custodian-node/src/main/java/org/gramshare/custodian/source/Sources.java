package org.gramshare.custodian.source;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.DAMAGED_TABLE;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;

/** Chooses the source for a location: a plugin, a database, or a file by its first bytes. */
public final class Sources {
  /** The most columns that a table may have. */
  public static final int MAX_COLUMNS = 5_000;

  /** The most characters in one cell. */
  public static final int MAX_CELL_LENGTH = 65_536;

  private static final Set<String> OPTIONS =
      new TreeSet<>(
          List.of(
              "comma-columns",
              "decimal",
              "delimiter",
              "dictionary",
              "empty-forms",
              "encoding",
              "event",
              "header-row",
              "hidden-columns",
              "hidden-rows",
              "instance",
              "missing-codes",
              "multiline-cells",
              "point-columns",
              "query",
              "sheet",
              "user",
              "value-labels"));

  /** The keys that only a REDCap export has. Two of them can name a form. */
  private static final Pattern REDCAP_KEY =
      Pattern.compile("(event|instance)(\\..+)?|empty-forms|missing-codes");

  private Sources() {}

  /**
   * Passes the table at a location to {@code cells}.
   *
   * @throws GramshareException if no source reads it, an option is wrong, or the table is
   *     unreadable, malformed or over a limit
   */
  public static void read(String location, Map<String, String> options, TableSource.Cells cells) {
    try {
      for (TableSource plugin : ServiceLoader.load(TableSource.class)) {
        if (plugin.accepts(location)) {
          plugin.read(location, options, cells);
          return;
        }
      }
      readBuiltIn(location, options, cells);
    } catch (IOException e) {
      throw failure(location, e);
    } catch (UncheckedIOException e) {
      throw failure(location, requireNonNull(e.getCause()));
    }
  }

  /** A location as messages may show it. A URL can hold secrets. */
  public static String describe(String location) {
    if (!Secrets.isUrl(location)) {
      return location;
    }
    return location.toLowerCase(Locale.ROOT).contains("jdbc:")
        ? "the query's result"
        : Secrets.bare(location);
  }

  /** An option that is one of two words, or "" if it is not set. */
  static String choice(Map<String, String> options, String key, String one, String other) {
    String value = options.getOrDefault(key, "");
    if (options.containsKey(key) && !value.equals(one) && !value.equals(other)) {
      throw BAD_SETTING.error(
          "The spec's %s must be '%s' or '%s', not '%s'.".formatted(key, one, other, value));
    }
    return value;
  }

  private static void readBuiltIn(
      String location, Map<String, String> options, TableSource.Cells cells) throws IOException {
    for (String key : options.keySet()) {
      if (REDCAP_KEY.matcher(key).matches()) {
        if (!options.containsKey("dictionary")) {
          throw BAD_SETTING.error(
              "The spec's source has '%s', which is for a REDCap export. Name its data dictionary with --dictionary FILE, or remove the key."
                  .formatted(key));
        }
      } else if (!OPTIONS.contains(key)) {
        throw BAD_SETTING.error(
            "The spec's source has an unknown key '%s'. The keys are: %s."
                .formatted(key, String.join(", ", OPTIONS)));
      }
    }
    String dictionary = options.get("dictionary");
    if (dictionary == null) {
      readTable(location, options, cells);
    } else {
      RedcapExport export =
          new RedcapExport(describe(location), Path.of(dictionary), options, cells);
      readTable(location, options, export);
      export.finish();
    }
  }

  private static void readTable(
      String location, Map<String, String> options, TableSource.Cells cells) throws IOException {
    if (location.startsWith("jdbc:")) {
      JdbcSource.read(location, options, cells);
      return;
    }
    if (Secrets.isUrl(location)) {
      throw UNSUPPORTED_SOURCE.error(
          "The table's location is a URL, and only those that begin 'jdbc:' are read, such as"
              + " jdbc:postgresql://HOST/DATABASE?user=NAME. Download any other table first.");
    }
    if (location.startsWith("catalog:")) {
      throw UNSUPPORTED_SOURCE.error("Only --engine spark reads a table of Spark's catalog.");
    }
    readFile(Path.of(location), options, cells);
  }

  /** Reads a file of any format that is built in. */
  static void readFile(Path file, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw FILE_ACCESS
          .error(
              file
                  + " is not a regular file. Name the file that holds the table. Only --engine spark reads a folder.")
          .with("file", file);
    }
    String start;
    try (InputStream in = Files.newInputStream(file)) {
      start = new String(in.readNBytes(64), StandardCharsets.ISO_8859_1);
    }
    String name = file.toString().toLowerCase(Locale.ROOT);
    refuseUnreadable(file, name, start);
    TableSource.Cells limited = new Expansion(file).of(cells);
    if (start.startsWith("PK\3\4")) {
      XlsxSource.read(file, options, limited);
    } else if (name.endsWith(".parquet") || start.startsWith("PAR1\25")) {
      ParquetSource.read(file, limited);
    } else if (name.endsWith(".sas7bdat")) {
      SasSource.read(file, options, limited);
    } else if (SpssFile.beginsWith(start)) {
      LabelledSource.read(file, SpssFile::new, options, limited);
    } else if (StataFile.beginsWith(start)) {
      LabelledSource.read(file, StataFile::new, options, limited);
    } else if (start.startsWith("\037\213")) {
      CsvSource.read(file, true, options, limited);
    } else if (name.matches(".*\\.(dta|z?sav)")) {
      throw DAMAGED_TABLE
          .error(
              file
                  + " does not begin as a Stata or SPSS file does. Copy it again, or if it is text, name it .csv.")
          .with("file", file);
    } else {
      // Plain text spends a byte on every cell, so it cannot reach the limit.
      CsvSource.read(file, false, options, cells);
    }
  }

  private static void refuseUnreadable(Path file, String name, String start) {
    String problem = "";
    if (name.endsWith(".por")) {
      problem = "an SPSS portable file. Save it as .sav";
    } else if (start.startsWith("ENCRYPTEDSAV", 8)) {
      problem = "an encrypted SPSS file. Save it with no password";
    } else if (start.startsWith("\320\317\021\340")) {
      problem = "an old or password-protected Excel file. Save it as .xlsx, with no password";
    } else if (start.startsWith("HEADER RECORD*")) {
      problem = "a SAS transport file. Copy it to .sas7bdat with PROC COPY, or export it as CSV";
    }
    if (!problem.isEmpty()) {
      throw UNSUPPORTED_SOURCE
          .error("Gramshare does not read " + file + ", which is " + problem + ".")
          .with("file", file);
    }
  }

  private static GramshareException failure(String location, IOException cause) {
    if (Secrets.isUrl(location)) {
      // A plugin's exception may repeat the URL, so it is not kept as the cause.
      return FILE_ACCESS.error(
          "Cannot read %s: %s."
              .formatted(
                  describe(location),
                  Secrets.hide(String.valueOf(cause.getMessage()), location, "")));
    }
    if (cause instanceof EOFException || cause instanceof ZipException) {
      return DAMAGED_TABLE
          .error(describe(location) + " is cut short or damaged. Copy or export it again.")
          .because(cause);
    }
    return FileErrors.cannot("read", describe(location), cause);
  }
}
