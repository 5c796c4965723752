#include "engine/reading/records/fit.h"

namespace cachescope {

void Fit::doubt(bool holds, std::string_view why, const std::vector<Choice>& instead)
{
    if (!holds)
        return;
    --m_steps;
    m_doubts.emplace_back(why);
    m_alternatives.insert(m_alternatives.end(), instead.begin(), instead.end());
}

} // namespace cachescope
