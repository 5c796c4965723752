#pragma once

#include "engine/core/units.h"
#include "engine/reading/input/byte_stream.h"

#include <vector>

namespace cachescope {

struct ArchiveMember
{
    std::string name;
    /// Unknown in a zip file that was written to a pipe, which has the size only after the data.
    std::optional<Bytes> size;
};

/// The archive holds several traces and none was chosen, or it has no member of the chosen name.
class UnsettledMember : public AmbiguousInput
{
public:
    UnsettledMember(const std::string& message, std::vector<ArchiveMember> members)
        : AmbiguousInput(message)
        , m_members(std::move(members))
    {
    }

    static UnsettledMember several(std::vector<ArchiveMember> members);
    const std::vector<ArchiveMember>& members() const { return m_members; }

private:
    std::vector<ArchiveMember> m_members;
};

/// "tar" or "zip" by the first 512 bytes, or empty.
std::string_view archiveKindOf(std::string_view head);

// These two list the members that may be traces: not folders, empty files, read-me files, source code or macOS's side
// files.
std::vector<ArchiveMember> membersOfFile(const std::string& path, const std::stop_token& stop);
/// A stream cannot seek, so this lists only the members that start in about its first 64 MiB.
std::vector<ArchiveMember> firstMembersOf(std::unique_ptr<ByteStream> archive, const std::stop_token& stop);

struct OpenedMember
{
    std::string name;
    std::unique_ptr<ByteStream> content;
};

/// With no `wanted` name it opens the first trace, whose stream throws UnsettledMember at its end if others follow.
/// With `checksAtEnd` the rest of the archive is read after the member, to reach the checksum of a compression around
/// it, as in a .tar.gz file.
OpenedMember openMember(std::unique_ptr<ByteStream> archive, const std::string& wanted, bool checksAtEnd,
                        const std::stop_token& stop);

} // namespace cachescope
