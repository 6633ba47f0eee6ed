package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.DAMAGED_TABLE;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.QUERY_FAILED;

import com.google.common.base.Throwables;
import java.util.List;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.gramshare.shared.GramshareException;

/** Spark's failures, in the node's words. */
final class Failures {
  private Failures() {}

  /** The error for a failure of a cluster that is still there. */
  static GramshareException of(Exception failure) {
    List<Throwable> causes = Throwables.getCausalChain(failure);
    for (Throwable cause : causes) {
      if (cause instanceof GramshareException known) {
        return known;
      }
    }
    for (Throwable cause : causes) {
      if (cause instanceof SparkThrowable spark
          && String.valueOf(spark.getCondition()).startsWith("FAILED_READ_FILE")) {
        String file = spark.getMessageParameters().getOrDefault("path", "A file");
        return (spark.getCondition().endsWith("FILE_NOT_EXIST")
                ? FILE_ACCESS.error(
                    "A worker has no file %s. Every worker must reach it by that name."
                        .formatted(file))
                : DAMAGED_TABLE.error(
                    "%s is cut short, or Spark cannot read it (%s). Copy or export it again."
                        .formatted(file, firstLine(Throwables.getRootCause(failure)))))
            .with("file", file)
            .because(failure);
      }
      if (cause instanceof AnalysisException) {
        return QUERY_FAILED
            .error("Spark cannot make the table: " + firstLine(cause))
            .because(failure);
      }
    }
    return QUERY_FAILED
        .error(
            "Spark could not finish, and nothing is released: "
                + firstLine(Throwables.getRootCause(failure)))
        .because(failure);
  }

  /** Whether Spark's name for the failure, or for one of its causes, starts so. */
  static boolean hasCondition(Exception failure, String start) {
    return Throwables.getCausalChain(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof SparkThrowable spark
                    && String.valueOf(spark.getCondition()).startsWith(start));
  }

  static String firstLine(Throwable failure) {
    String line =
        String.valueOf(failure.getMessage())
            .lines()
            .filter(text -> !text.isBlank())
            .findFirst()
            .orElse("");
    return "%.400s"
        .formatted(failure.getMessage() == null ? failure.getClass().getSimpleName() : line);
  }
}
