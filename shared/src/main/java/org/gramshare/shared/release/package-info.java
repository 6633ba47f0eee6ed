/** A release as bytes: its manifest, its sample's chunks, the .gsr file, and their size limits. */
@Internal
@NullMarked
package org.gramshare.shared.release;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
