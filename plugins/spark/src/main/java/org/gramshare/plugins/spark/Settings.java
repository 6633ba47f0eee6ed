package org.gramshare.plugins.spark;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.FILE_ACCESS;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.text.SystemText;

/**
 * Spark's settings: ours, under the steward's {@code spark-defaults.conf} and Java's {@code
 * -Dspark.*}.
 */
final class Settings {
  static final String MASTER = "spark.master";

  /** How long to wait for a cluster that has no executor to give. */
  static final String PATIENCE = "spark.gramshare.patience";

  /** A class from each jar that the node's work needs, and that Spark's workers may lack. */
  private static final List<String> NEEDED_ON_WORKERS =
      List.of(
          "org.gramshare.plugins.spark.SparkEngine",
          "org.gramshare.custodian.engine.Engine",
          "org.gramshare.shared.Reason",
          "org.gramshare.v1.Envelope",
          "com.esotericsoftware.kryo.kryo5.Kryo",
          "com.epam.parso.SasFileReader",
          "com.fasterxml.aalto.stax.InputFactoryImpl",
          "com.google.common.collect.Iterators",
          "com.google.protobuf.ByteString",
          "de.siegmar.fastcsv.reader.CsvReader",
          "org.codehaus.stax2.XMLStreamReader2",
          "org.hipparchus.linear.RealMatrix",
          "org.yaml.snakeyaml.Yaml");

  private Settings() {}

  /**
   * The settings for a cluster. With no master anywhere, Spark runs inside this process.
   *
   * @throws GramshareException if the steward's cannot be read
   */
  static SparkConf of(Optional<String> master) {
    SparkConf settings = new SparkConf();
    folder("SPARK_CONF_DIR").ifPresent(folder -> readDefaults(folder, settings));
    master.ifPresent(url -> settings.set(MASTER, url));
    settings.setIfMissing(MASTER, "local[*]");
    settings.setIfMissing("spark.app.name", "gramshare-node");
    settings.setIfMissing(PATIENCE, "60s");
    // Its pages show the query, to whoever can reach the port.
    settings.setIfMissing("spark.ui.enabled", "false");

    if (settings.get(MASTER).matches("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+")) {
      settings.setIfMissing("spark.driver.host", "127.0.0.1");
    }
    // Whatever the cluster's habit, a table that lacks some of its files is not the table.
    settings.set("spark.sql.files.ignoreCorruptFiles", "false");
    settings.set("spark.sql.files.ignoreMissingFiles", "false");
    settings.set("spark.sql.datetime.java8API.enabled", "true");
    // The Kryo that Spark has cannot write records.
    settings.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    if (!isLocal(settings)) {
      settings.set(
          "spark.jars",
          Stream.concat(
                  Stream.of(settings.get("spark.jars", "")),
                  NEEDED_ON_WORKERS.stream().map(Settings::jarOf))
              .filter(jar -> !jar.isEmpty())
              .distinct()
              .collect(joining(",")));
    }
    return settings;
  }

  static boolean isLocal(SparkConf settings) {
    return settings.get(MASTER).matches("local(\\[.*])?");
  }

  /** Hadoop and Hive look for their settings on the class path. */
  static ClassLoader withSettingsFolders(ClassLoader parent) {
    List<URL> folders = new ArrayList<>();
    for (Path folder :
        Stream.of("SPARK_CONF_DIR", "HADOOP_CONF_DIR")
            .flatMap(name -> folder(name).stream())
            .toList()) {
      try {
        folders.add(folder.toUri().toURL());
      } catch (MalformedURLException e) {
        throw new IllegalStateException(e);
      }
    }
    return new URLClassLoader(folders.toArray(URL[]::new), parent);
  }

  private static Optional<Path> folder(String variable) {
    Optional<Path> folder = SystemText.variable(variable).map(Path::of);
    if (folder.isPresent() && !Files.isDirectory(folder.get())) {
      throw FILE_ACCESS
          .error("%s names %s, which is not a folder.".formatted(variable, folder.get()))
          .with("file", folder.get());
    }
    return folder;
  }

  private static void readDefaults(Path folder, SparkConf settings) {
    Path file = folder.resolve("spark-defaults.conf");
    if (Files.exists(file)) {
      Properties defaults = new Properties();
      try (BufferedReader text = Files.newBufferedReader(file)) {
        defaults.load(text);
      } catch (IOException e) {
        throw FileErrors.cannot("read", file.toString(), e);
      }
      defaults
          .stringPropertyNames()
          .forEach(key -> settings.setIfMissing(key, defaults.getProperty(key).strip()));
    }
    if (Files.exists(folder.resolve("hive-site.xml"))) {
      settings.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
  }

  /** The address of the jar that holds a class. */
  static String jarOf(String name) {
    try {
      return Class.forName(name, false, Settings.class.getClassLoader())
          .getProtectionDomain()
          .getCodeSource()
          .getLocation()
          .toString();
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
