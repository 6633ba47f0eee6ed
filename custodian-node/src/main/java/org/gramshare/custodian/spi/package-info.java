/**
 * What a hospital can plug in. Sources, generators and rules are found by {@link
 * java.util.ServiceLoader}, and access decisions are a Micronaut bean. None of them is handed the
 * store or a key, so what they produce still passes the policy and enters the log.
 *
 * <p>A source, generator or rule is a public class with a public constructor that takes nothing.
 * Name it in {@code META-INF/services}, and put its jar in the folder that {@code
 * GRAMSHARE_PLUGINS} names. It runs inside the node's process with no sandbox, so review it as you
 * would the node.
 */
@NullMarked
package org.gramshare.custodian.spi;

import org.jspecify.annotations.NullMarked;
