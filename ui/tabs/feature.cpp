#include "ui/tabs/feature.h"

#include "engine/core/text.h"

namespace cachescope {

std::string overviewWarnings(const Scene& scene)
{
    std::vector<std::string> warnings;
    for (const Feature& feature : allFeatures()) {
        if (std::string warning = feature.remark.warning ? feature.remark.warning(scene) : ""; !warning.empty())
            warnings.push_back(std::move(warning));
    }
    return joined(warnings, " ");
}

} // namespace cachescope
