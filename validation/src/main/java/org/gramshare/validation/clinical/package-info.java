/** Cox, imputed, subgroup and mixed models, on real tables and simulated ones. */
@NullMarked
package org.gramshare.validation.clinical;

import org.jspecify.annotations.NullMarked;
