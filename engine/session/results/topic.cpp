#include "engine/session/results/topic.h"

#include "engine/session/questions/locality.h"

namespace cachescope {

void askForFindings(Asker& asker, const View& view, const ResolvedView&)
{
    asker.need(LruCurveOf{view.selection});
    asker.want(ReuseTimesOf{view.selection});
}

} // namespace cachescope
