/** A Micronaut platform that embeds the node's service. */
@NullMarked
package org.gramshare.example.host;

import org.jspecify.annotations.NullMarked;
