package org.gramshare.shared.identity;

import static org.gramshare.shared.Reason.BAD_NAME;

import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;

/** The names of nodes, analysts, datasets and studies, which also end up in file names and logs. */
public final class Names {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  private Names() {}

  /** Whether text can be a name. */
  public static boolean isValid(String name) {
    return NAME.matcher(name).matches();
  }

  /**
   * Returns the name.
   *
   * @throws GramshareException if it cannot be the name of {@code what}
   */
  public static String check(String what, String name) {
    if (!isValid(name)) {
      throw BAD_NAME.error(
          ("'%.80s' cannot be the name of %s. Use up to 64 letters, digits, '.', '_' and '-',"
                  + " starting with a letter or digit.")
              .formatted(name, what));
    }
    return name;
  }
}
