package org.gramshare.custodian.node;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.List;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;

/** Where a release's sample comes from. */
public sealed interface SampleOrigin {
  /** The node's own generator. */
  record BuiltIn() implements SampleOrigin {}

  /** A generator on the class path, and who hears of its training. */
  record Plugin(Generator generator, Listener listener) implements SampleOrigin {
    /** One that trains in silence. */
    public Plugin(Generator generator) {
      this(generator, (name, rows, share) -> {});
    }

    /** Trains it on some rows. */
    public Synthesiser learn(Rows training, SplittableRandom random) {
      return Synthesiser.of(
          generator,
          training,
          random,
          share -> listener.learning(generator.name(), training.count(), share));
    }
  }

  /** Hears how a plugin's training is going. */
  @FunctionalInterface
  interface Listener {
    /** The share that is done, from 0 to 1, of training on so many rows. */
    void learning(String generator, int rows, double share);
  }

  /** Rows that were made elsewhere. */
  record Given(Rows sample) implements SampleOrigin {}

  /**
   * A new instance of the plugin with this name, which trains in silence.
   *
   * @throws GramshareException if there is none
   */
  static Plugin plugin(String name) {
    return plugin(name, (generator, rows, share) -> {});
  }

  /**
   * A new instance of the plugin with this name.
   *
   * @throws GramshareException if there is none
   */
  static Plugin plugin(String name, Listener listener) {
    List<Generator> found =
        ServiceLoader.load(Generator.class).stream().map(ServiceLoader.Provider::get).toList();
    return found.stream()
        .filter(generator -> generator.name().equals(name))
        .findFirst()
        .map(generator -> new Plugin(generator, listener))
        .orElseThrow(
            () ->
                BAD_OPTION.error(
                    "There is no generator '%s'. Generators are plugins, and the folders that GRAMSHARE_PLUGINS names hold %s. See docs/plugins.md."
                        .formatted(
                            name,
                            found.isEmpty()
                                ? "none"
                                : found.stream().map(Generator::name).toList())));
  }
}
