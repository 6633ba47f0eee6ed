/** Drives the product as its users do, for the benchmarks and the end-to-end tests. */
@Internal
@NullMarked
package org.gramshare.validation.harness;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
