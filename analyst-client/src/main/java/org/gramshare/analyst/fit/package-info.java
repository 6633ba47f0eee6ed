/**
 * The corrected GLM, its variance, and what follows from a fit. It knows nothing of files or gRPC.
 */
@NullMarked
package org.gramshare.analyst.fit;

import org.jspecify.annotations.NullMarked;
