package org.gramshare.validation.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Other processes: the launchers, and the peers in R and Python. */
public final class Programs {
  private Programs() {}

  /** A path in the checkout that this class was built in. */
  public static Path inCheckout(String relative) {
    Path folder =
        Path.of(
            URI.create(
                Programs.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    while (!Files.exists(folder.resolve("bin/gramshare-validate"))) {
      folder = requireNonNull(folder.getParent(), "This runs only from a checkout");
    }
    return folder.resolve(relative).normalize();
  }

  /** A command whose Java is this one. A collection among the arguments is spread out. */
  public static ProcessBuilder command(Object... arguments) {
    ProcessBuilder builder = new ProcessBuilder(words(arguments));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("GRAMSHARE_CACHE", inCheckout("validation/target/cache").toString());
    return builder;
  }

  /** The same command, with an environment variable set. */
  public static ProcessBuilder with(String variable, Object value, ProcessBuilder command) {
    command.environment().put(variable, value.toString());
    return command;
  }

  /** Runs a command to its end. */
  public static Run run(Object... arguments) {
    return run(command(arguments));
  }

  /** Runs a command to its end. One that cannot start has status 127, as in a shell. */
  public static Run run(ProcessBuilder command) {
    try {
      Process process = command.start();
      process.getOutputStream().close();
      CompletableFuture<String> err =
          CompletableFuture.supplyAsync(
              () -> text(process.getErrorStream()), task -> new Thread(task).start());
      String out = text(process.getInputStream());
      return new Run(process.onExit().join().exitValue(), out, err.join());
    } catch (IOException e) {
      return new Run(127, "", String.valueOf(e.getMessage()));
    }
  }

  /**
   * A Python that can import the modules. Debian's packages serve the system's, which may not be
   * first on the path.
   */
  public static Optional<String> python(String modules) {
    return Stream.of("/usr/bin/python3", "python3")
        .filter(python -> run(python, "-c", "import " + modules).status() == 0)
        .findFirst();
  }

  public static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(word -> word instanceof Collection<?> many ? many.stream() : Stream.of(word))
        .map(String::valueOf)
        .toList();
  }

  private static String text(InputStream stream) {
    try (stream) {
      return new String(stream.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
