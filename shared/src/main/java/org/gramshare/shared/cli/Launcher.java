package org.gramshare.shared.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.FILE_ACCESS;

import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.SystemText;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Runs a command line. Only the subcommand that was asked for is loaded, to keep start-up short.
 */
public final class Launcher {
  private final Object root;
  private final List<String> names;
  private final Function<String, Object> subcommands;

  /** Takes the root command, its subcommands' names, and a way to make each one. */
  public Launcher(Object root, List<String> names, Function<String, Object> subcommands) {
    this.root = root;
    this.names = List.copyOf(names);
    this.subcommands = subcommands;
  }

  /** Runs on the process's own streams, then exits. */
  public void runAndExit(String... args) {
    Locale.setDefault(Locale.ROOT);
    // Picocli would look these up by reflection at every start, and no option uses them.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    PrintWriter out = writer(System.out, StandardStream.OUTPUT);
    PrintWriter err = writer(System.err, StandardStream.ERROR);
    int status = run(out, err, args);
    if (status == 0 && System.out.checkError()) {
      status =
          messages(err, args).fail(FILE_ACCESS.error("the output could not be written in full."));
    }
    System.exit(status);
  }

  private static PrintWriter writer(OutputStream bytes, StandardStream stream) {
    return new PrintWriter(
        new OutputStreamWriter(bytes, stream.encoding(System.getProperties())), true);
  }

  /** Runs, and returns the exit code. */
  public int run(PrintWriter out, PrintWriter err, String... words) {
    Messages messages = messages(err, words);
    String[] args =
        Stream.of(words).filter(word -> !word.equals(Messages.JSON_OPTION)).toArray(String[]::new);
    CommandLine line = new CommandLine(root);
    if (args.length > 0 && names.contains(args[0])) {
      line.addSubcommand(args[0], subcommands.apply(args[0]));
    } else {
      names.forEach(name -> line.addSubcommand(name, subcommands.apply(name)));
      line.addSubcommand("completion", new AutoComplete.GenerateCompletion());
    }
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100)
        // A path may also come from a variable, or from the user's home folder.
        .registerConverter(Path.class, text -> Path.of(SystemText.check("The path " + text, text)))
        .setExecutionStrategy(parsed -> execute(parsed, messages))
        .setParameterExceptionHandler((failure, unused) -> misuse(failure, messages))
        .setExecutionExceptionHandler(
            (failure, failed, unused) -> failure(failure, failed, messages));
    try {
      if (args.length == 0) {
        line.usage(err);
        return GramshareException.Kind.BAD_INPUT.exitCode();
      }
      for (int i = 0; i < args.length; i++) {
        SystemText.check("Argument " + (i + 1), args[i]);
      }
      return line.execute(args);
    } catch (GramshareException e) {
      return messages.fail(e);
    } catch (OutOfMemoryError e) {
      return messages.fault(
          "out-of-memory",
          "out of memory. Give Java more, as in JAVA_OPTS=-Xmx4g, or use fewer columns.");
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int execute(ParseResult parsed, Messages messages) {
    for (CommandLine line : parsed.asCommandLineList()) {
      if (line.<Object>getCommand() instanceof Subcommand subcommand) {
        subcommand.printAsJson(messages.json());
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  /** The option is taken out before parsing, which can fail too. So it may stand anywhere. */
  private static Messages messages(PrintWriter err, String... args) {
    return new Messages(err, List.of(args).contains(Messages.JSON_OPTION));
  }

  private static int misuse(ParameterException failure, Messages messages) {
    int status =
        messages.fail(
            failure.getCause() instanceof GramshareException known
                ? known
                : BAD_OPTION.error(String.valueOf(failure.getMessage())));
    if (!messages.json()) {
      CommandLine line = failure.getCommandLine();
      CommandLine.UnmatchedArgumentException.printSuggestions(failure, line.getErr());
      line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    }
    return status;
  }

  private static int failure(Exception failure, CommandLine line, Messages messages) {
    Object command = line.getCommand();
    if (command instanceof Subcommand subcommand && subcommand.debug()) {
      messages.trace(failure);
    }
    line.getOut().flush();
    return failure instanceof GramshareException known
        ? messages.fail(known)
        : messages.fault(
            "unexpected",
            "unexpected failure (%s). Run again with --debug, and report it."
                .formatted(Escapes.terminal(failure.toString())));
  }

  /** Answers {@code --version}. */
  public static final class Version implements CommandLine.IVersionProvider {
    /** The version of this build. */
    public static String number() {
      return Objects.requireNonNullElse(
          Launcher.class.getPackage().getImplementationVersion(), "development");
    }

    @Override
    public String[] getVersion() {
      return new String[] {"Gramshare " + number()};
    }
  }
}
