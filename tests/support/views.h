#pragma once

#include "engine/features/overview/overview_topics.h"

namespace cachescope {

namespace test {

/// A default view that asks for what the window's first tab shows.
inline View overview()
{
    View view;
    view.topics = overviewTopics();
    return view;
}

} // namespace test

} // namespace cachescope
