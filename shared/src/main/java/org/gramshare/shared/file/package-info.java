/** Files that appear whole or not at all, and plain words for what goes wrong with them. */
@Internal
@NullMarked
package org.gramshare.shared.file;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
