/** Text that people write and read: strict YAML, and names made safe for each kind of output. */
@Internal
@NullMarked
package org.gramshare.shared.text;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
