/** The audit log's mathematics: RFC 9162 Merkle proofs and C2SP checkpoints. */
@Internal
@NullMarked
package org.gramshare.shared.log;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
