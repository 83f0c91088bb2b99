/**
 * The timer as a library, for a placer or sizer that wants it in its own process. Start at {@link
 * dev.slackline.engines.embed.TimedDesign#open}. This is the only package of {@code engines} that stays compatible.
 *
 * <p>Units and names are the wire protocol's: ps, fF and µm, whatever the files use. A pin is {@code instance/pin}, and a
 * port is its own name. A number that does not exist is NaN. Lists and results are snapshots, which later edits leave
 * as they are. A call that names something that is not there throws {@link
 * dev.slackline.engines.embed.RefusedException}.
 */
@NullMarked
package dev.slackline.engines.embed;

import org.jspecify.annotations.NullMarked;
