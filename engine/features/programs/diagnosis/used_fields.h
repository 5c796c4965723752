#pragma once

#include "engine/features/programs/diagnosis/byte_strip.h"
#include "engine/features/programs/diagnosis/causes.h"

namespace cachescope {

// Both leave the strip's title to the caller. `layout` may be null.

/// Which bytes of each element of an array a loop uses. Empty if its references could not be placed in their array.
ByteStrip usedBytesOf(const SiteEvidence& site, Bytes stride, const Layout* layout);
/// Which bytes of its falsely shared line the site's thread and the other one use.
ByteStrip sharedBytesOf(const SiteEvidence& site, Bytes line, const Layout* layout);

} // namespace cachescope
