#pragma once

#include "engine/features/programs/diagnosis/causes.h"

namespace cachescope {

/// Which bytes of each element of an array a loop uses.
struct UsedBytes
{
    /// By offset in the element.
    std::vector<bool> isUsed;
    /// The element's layout, or null if that is not known.
    const Layout* layout = nullptr;

    Bytes count() const;
    /// "`position`, `velocity`", or without a layout "offsets 0 to 7"
    std::string describe() const;
    /// Whether every field is used, so that all unused bytes are padding.
    bool coversEveryField() const;
};

/// Nothing if the site's references could not be placed in their array. `layout` may be null.
std::optional<UsedBytes> usedBytesOf(const SiteEvidence& site, Bytes stride, const Layout* layout);

/// "0 to 7, 16", for the indexes that are set. It names only the first few ranges.
std::string rangesIn(const std::vector<bool>& isSet);

} // namespace cachescope
