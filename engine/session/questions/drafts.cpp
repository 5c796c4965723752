#include "engine/session/questions/drafts.h"

#include "engine/session/questions/locality.h"
#include "engine/session/questions/streaming.h"

namespace cachescope {

Work<Drafter> DrafterOf::prepare(Asker& asker) const
{
    const auto excerpt = asker.need(ExcerptOf{scope});
    if (!excerpt)
        return {};
    return [excerpt, known = scope ? nullptr : asker.answers().to(MiniaturesOf())](const std::stop_token& stop) {
        return std::make_shared<const Drafter>(known ? *known : Miniatures::of(*excerpt, stop), excerpt->trace->info(),
                                               excerpt->sizes);
    };
}

Work<DraftOf::Answer> DraftOf::prepare(Asker& asker) const
{
    const auto drafter = asker.need(DrafterOf{scope});
    const auto lru = asker.need(LruCurveOf{scope});
    if (!drafter || !lru)
        return {};
    return
        [*this, drafter, lru](const std::stop_token& stop) { return shared(drafter->curve(policy, unit, *lru, stop)); };
}

} // namespace cachescope
