#include "engine/features/programs/line_histogram.h"

namespace cachescope {

ReuseHistogram lineHistogram(const LineReuses& reuses)
{
    ReuseHistogram histogram{{}, reuses.firstUses, reuses.references(), false};
    for (std::size_t octave = 0; octave < reuses.byOctave.size(); ++octave)
        histogram.bins.push_back({octaveStart(octave), octaveStart(octave + 1), reuses.byOctave[octave], 0});
    return histogram;
}

} // namespace cachescope
