package org.gramshare.custodian.node;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.List;
import java.util.ServiceLoader;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;

/** Where a release's sample comes from. */
public sealed interface SampleOrigin {
  /** The node's own generator. */
  record BuiltIn() implements SampleOrigin {}

  /** A generator on the class path. */
  record Plugin(Generator generator) implements SampleOrigin {}

  /** Rows that were made elsewhere. */
  record Given(Rows sample) implements SampleOrigin {}

  /**
   * The plugin with this name.
   *
   * @throws GramshareException if there is none
   */
  static SampleOrigin plugin(String name) {
    List<Generator> found =
        ServiceLoader.load(Generator.class).stream().map(ServiceLoader.Provider::get).toList();
    return found.stream()
        .filter(generator -> generator.name().equals(name))
        .findFirst()
        .map(Plugin::new)
        .orElseThrow(
            () ->
                BAD_OPTION.error(
                    "There is no generator '%s'. GRAMSHARE_PLUGINS offers: %s."
                        .formatted(name, found.stream().map(Generator::name).toList())));
  }
}
