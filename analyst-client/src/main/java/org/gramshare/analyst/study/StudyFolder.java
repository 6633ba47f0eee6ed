package org.gramshare.analyst.study;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.ALTERED_STUDY;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.JsonFile;

/** Where things are in a study's folder, and its lock file of their hashes. */
public record StudyFolder(Path root) {

  /**
   * Version 2 names the bootstrap. A folder that does not need that stays open to older auditors.
   */
  private static final int VERSION = 2;

  /**
   * The folder that goes with a study file: the one it is in, if it is a copy, or else NAME-results
   * beside it.
   */
  public static StudyFolder of(Path path) {
    if (Files.isDirectory(path) || path.toString().endsWith("-results")) {
      return new StudyFolder(path);
    }
    StudyFolder own = new StudyFolder(requireNonNull(path.toAbsolutePath().getParent()));
    return Files.exists(own.lock())
        ? own
        : new StudyFolder(
            path.resolveSibling(
                path.getFileName().toString().replaceFirst("\\.ya?ml$", "") + "-results"));
  }

  Path study() {
    return root.resolve("study.yaml");
  }

  Path lock() {
    return root.resolve("study.lock.json");
  }

  Path release(Study.Site site) {
    return root.resolve("releases").resolve(site.stem() + ".gsr");
  }

  /** Where one of its releases is kept. */
  public Path release(Release release) {
    return release(
        new Study.Site(
            release.provenance().node(), release.provenance().dataset(), Optional.empty()));
  }

  Path receipt(Study.Site site) {
    return root.resolve("receipts").resolve(site.stem() + ".json");
  }

  Path card(Study.Site site) {
    return root.resolve("cards").resolve(site.node() + ".json");
  }

  Path result(String model, String extension) {
    return root.resolve("results").resolve(model + "." + extension);
  }

  void makeFolders() throws IOException {
    for (String name : List.of("releases", "receipts", "cards", "results")) {
      Files.createDirectory(root.resolve(name));
    }
  }

  void writeLock(Study study, BootstrapVersion bootstrap) {
    JsonObject json = JsonFile.versioned(bootstrap == BootstrapVersion.V1 ? 1 : VERSION);
    if (bootstrap != BootstrapVersion.V1) {
      json.addProperty("bootstrap", bootstrap.name());
    }
    json.addProperty("study", study.name());
    json.addProperty("gramshare", Launcher.Version.number());
    JsonObject hashes = new JsonObject();
    files(study).forEach(file -> hashes.addProperty(name(file), hash(file)));
    json.add("sha256", hashes);
    WholeFile.write(lock(), JsonFile.format(json));
  }

  /** Reads the study, and checks that every file it should have is there and unchanged. */
  Study checkLock() {
    if (!Files.exists(lock())) {
      throw WRONG_FILE.error(
          root + " is not a study's folder. Give the folder that 'study run' wrote.");
    }
    Map<String, String> hashes =
        JsonFile.parse(
            JsonFile.text(lock()),
            lock().toString(),
            "a lock file",
            VERSION,
            json ->
                JsonFile.field(json, "sha256").getAsJsonObject().entrySet().stream()
                    .collect(
                        Collectors.toMap(
                            Map.Entry::getKey, entry -> entry.getValue().getAsString())));
    check(study(), hashes);
    Study study = Study.readWithSites(study());
    files(study).forEach(file -> check(file, hashes));
    return study;
  }

  /** The bootstrap that its results came from. */
  BootstrapVersion bootstrap() {
    return JsonFile.parse(
        JsonFile.text(lock()),
        lock().toString(),
        "a lock file",
        VERSION,
        json ->
            json.has("bootstrap")
                ? BootstrapVersion.valueOf(json.get("bootstrap").getAsString())
                : BootstrapVersion.V1);
  }

  private void check(Path file, Map<String, String> hashes) {
    if (!Files.isRegularFile(file) || !hash(file).equals(hashes.get(name(file)))) {
      throw ALTERED_STUDY
          .error(file + " is missing, or was changed after the study ran. Get the original folder.")
          .with("file", file);
    }
  }

  private List<Path> files(Study study) {
    List<Path> files = new ArrayList<>(List.of(study()));
    study.sites().forEach(site -> files.addAll(List.of(release(site), receipt(site), card(site))));
    study
        .models()
        .keySet()
        .forEach(
            model ->
                Stream.of("json", "csv", "html", "svg")
                    .forEach(extension -> files.add(result(model, extension))));
    return files;
  }

  private String name(Path file) {
    return root.relativize(file).toString().replace('\\', '/');
  }

  private static String hash(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Sha256.hex(Sha256.of(in));
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }
}
