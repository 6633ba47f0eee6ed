/** The engine that keeps a table on a Spark cluster, for {@code --engine spark}. */
@Internal
@NullMarked
package org.gramshare.plugins.spark;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
