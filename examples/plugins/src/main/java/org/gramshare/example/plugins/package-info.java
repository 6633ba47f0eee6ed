/** One plugin of each kind. META-INF/services names them. */
@NullMarked
package org.gramshare.example.plugins;

import org.jspecify.annotations.NullMarked;
