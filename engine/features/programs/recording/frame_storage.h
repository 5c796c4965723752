#pragma once

#include "engine/core/column.h"
#include "engine/features/programs/recording/frames.h"

#include <mutex>

namespace cachescope {

/// Where the compressed bytes of frames wait for a replay. One thread adds, and any may read.
class FrameStorage
{
public:
    /// Copies the frames into memory, within the memory limit.
    FrameStorage() = default;
    /// Leaves the frames in `file`, the recording itself. If that is not open, the first frames are copied into memory,
    /// and the others into a temporary file.
    explicit FrameStorage(Descriptor file);

    struct Address
    {
        FrameLocation location;
        std::uint32_t size = 0;
        bool isInFile = false;
    };

    /// `inRecording` is where the frame lies in the file that was given to the constructor.
    Address add(const PackedFrame& frame, FrameLocation inRecording);
    /// The result points into `buffer`. Throws InputError if the recording's file has been overwritten.
    PackedFrame read(const WireHeader& header, Address address, std::vector<char>& buffer) const;

private:
    /// Changes whenever the file is written to.
    std::array<std::int64_t, 3> fileVersion() const;

    Descriptor m_file;
    bool m_isInRecording = false;
    std::array<std::int64_t, 3> m_versionAtFirst{};
    std::uint64_t m_mostInMemory = UINT64_MAX;
    std::uint64_t m_written = 0;
    /// Guards `m_bytes`, which moves when it grows.
    mutable std::mutex m_mutex;
    Column<char> m_bytes{0, AccessPattern::Sequential};
};

/// For a temporary file that could not be made or written. Throws ResourceError, with the reason that errno gives.
[[noreturn]] void refuseToKeepRecording();

} // namespace cachescope
