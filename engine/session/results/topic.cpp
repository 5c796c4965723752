#include "engine/session/results/topic.h"

#include "engine/session/questions/locality.h"

namespace cachescope {

const Topic censusTopic{.steps = {{[](Asker&, const View&, const ResolvedView&) {}}}};

void askForFindings(Asker& asker, const View& view, const ResolvedView&)
{
    asker.need(LruCurveOf{view.selection});
    asker.want(ReuseTimesOf{view.selection});
    // The axes and a saved analysis follow the whole trace. Loading has answered this, unless objects differ in size.
    asker.want(LruCurveOf());
}

} // namespace cachescope
