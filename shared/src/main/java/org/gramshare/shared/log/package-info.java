/** What an analyst can check of a node's log: C2SP checkpoints and RFC 9162 Merkle proofs. */
@Internal
@NullMarked
package org.gramshare.shared.log;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
