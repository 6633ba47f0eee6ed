/**
 * The node's home: its keys, and a SQLite database of releases and the audit log. Grants and every
 * other piece of state are replayed from the log, so the two cannot disagree.
 */
@Internal
@NullMarked
package org.gramshare.custodian.store;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
