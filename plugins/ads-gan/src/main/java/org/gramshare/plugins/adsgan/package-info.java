/**
 * Draws a sample from ADS-GAN (Yoon, Drumright and van der Schaar, 2020): a Wasserstein GAN whose
 * generator is also rewarded for moving away from the real row that it starts from.
 */
@Internal
@NullMarked
package org.gramshare.plugins.adsgan;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
