/** The analyst's way in: {@link org.gramshare.analyst.Analyst} pins nodes, fetches and verifies. */
@NullMarked
package org.gramshare.analyst;

import org.jspecify.annotations.NullMarked;
