/** Talks to nodes over gRPC, and holds each one to the log that it showed before. */
@Internal
@NullMarked
package org.gramshare.analyst.fetch;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
