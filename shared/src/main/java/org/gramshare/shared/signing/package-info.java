/**
 * Key files, Ed25519 signatures, and the two signed forms built on them: DSSE envelopes and signed
 * notes.
 */
@Internal
@NullMarked
package org.gramshare.shared.signing;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
