/** What the command lines have in common: loading a subcommand, exit codes and error output. */
@Internal
@NullMarked
package org.gramshare.shared.cli;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
