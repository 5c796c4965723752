// What the features supply to the layers below them, which declare these lists and name no feature themselves.

#include "engine/features/overview/overview_topics.h"
#include "engine/features/programs/processor_topic.h"
#include "engine/features/stores/store_rules.h"
#include "engine/features/stores/store_topics.h"

#include <array>

namespace cachescope {

std::span<const Playback> allPlaybacks()
{
    static const std::array playbacks{storePlayback()};
    return playbacks;
}

const Topics& savedTopics()
{
    static const Topics topics{&workingSetTopic, &histogramTopic, &ttlTopic,
                               &figuresTopic,    &curvesTopic,    &processorTopic};
    return topics;
}

} // namespace cachescope
