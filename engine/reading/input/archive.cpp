#include "engine/reading/input/archive.h"

#include "engine/core/text.h"

#include <fmt/format.h>

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <utility>

namespace cachescope {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t pieceLength = 1U << 16U;
constexpr std::uint64_t mostBytesSkimmed = std::uint64_t{64} << 20U;
constexpr std::size_t mostMembersListed = 10'000;

bool mayBeTrace(const ArchiveMember& member)
{
    const std::string name = lowerCased(member.name.substr(member.name.rfind('/') + 1));
    const std::size_t dot = name.rfind('.');
    return member.size != Bytes(0) && !member.name.starts_with("__MACOSX/") && !name.starts_with("._")
           && !isOneOf(name.substr(0, dot), "readme license licence copying disclaimer makefile md5sums sha256sums")
           && (dot == std::string::npos
               || !isOneOf(name.substr(dot + 1), "md pdf md5 sha256 ds_store c h cc cpp py sh"));
}

/// Switches this thread to UTF-8 while it lives. libarchive gives names in the thread's character set, and no name at
/// all if that set cannot spell it.
class InUtf8
{
public:
    InUtf8()
    {
        static const locale_t utf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
        m_before = ::uselocale(utf8);
    }
    InUtf8(const InUtf8&) = delete;
    InUtf8& operator=(const InUtf8&) = delete;
    ~InUtf8() { ::uselocale(m_before); }

private:
    locale_t m_before;
};

/// Wraps libarchive, and turns its errors into exceptions.
class Archive
{
public:
    struct Piece
    {
        std::uint64_t offset = 0;
        std::string_view bytes;
    };

    Archive(std::unique_ptr<ByteStream> packed, std::stop_token stop)
        : m_packed(std::move(packed))
        , m_stop(std::move(stop))
    {
        check(archive_read_open(m_handle.get(), this, nullptr, supply, nullptr));
    }

    Archive(const std::string& path, std::stop_token stop)
        : m_stop(std::move(stop))
    {
        check(archive_read_open_filename(m_handle.get(), path.c_str(), pieceLength));
    }

    Archive(const Archive&) = delete;
    Archive& operator=(const Archive&) = delete;

    /// Moves to the next plain file.
    std::optional<ArchiveMember> next()
    {
        const InUtf8 names;
        archive_entry* entry = nullptr;
        do {
            throwIfStopped(m_stop);
            const int code = archive_read_next_header(m_handle.get(), &entry);
            if (code == ARCHIVE_EOF)
                return std::nullopt;
            // A warning here is only about a name or an attribute, and is ignored.
            check(code == ARCHIVE_WARN ? ARCHIVE_OK : code);
        } while (archive_entry_filetype(entry) != AE_IFREG);

        const char* path = archive_entry_pathname(entry);
        ArchiveMember member{path ? path : "unnamed", std::nullopt};
        if (member.name.starts_with("./"))
            member.name.erase(0, 2);
        if (archive_entry_size_is_set(entry) != 0)
            member.size = Bytes(static_cast<std::uint64_t>(archive_entry_size(entry)));
        // If the size is stored after the data, only reading shows that a member is empty.
        m_firstPiece.reset();
        if (!member.size) {
            m_firstPiece = nextPiece();
            if (!m_firstPiece)
                member.size = Bytes(0);
        }
        if (member.name == "[Content_Types].xml" || member.name == "mimetype" || member.name.starts_with("xl/"))
            throw InputError("is a spreadsheet or another office document (save it as CSV), not a trace");
        return member;
    }

    /// Appends the remaining members that may be traces, and stops after any member for which `goesOn` is false.
    template <typename GoesOn>
    void listInto(std::vector<ArchiveMember>& members, GoesOn goesOn)
    {
        for (auto member = next(); member && members.size() < mostMembersListed; member = next()) {
            if (mayBeTrace(*member))
                members.push_back(*member);
            if (!goesOn(*member))
                return;
        }
    }

    /// The next piece of the current member, or nothing at its end.
    std::optional<Piece> nextPiece()
    {
        if (m_firstPiece)
            return std::exchange(m_firstPiece, std::nullopt);
        const void* bytes = nullptr;
        std::size_t length = 0;
        la_int64_t offset = 0;
        while (length == 0) {
            const int code = archive_read_data_block(m_handle.get(), &bytes, &length, &offset);
            if (code == ARCHIVE_EOF)
                return std::nullopt;
            check(code);
        }
        return Piece{static_cast<std::uint64_t>(offset), {static_cast<const char*>(bytes), length}};
    }

    void drain()
    {
        while (m_packed->read(m_storage))
            throwIfStopped(m_stop);
    }

private:
    static struct archive* newHandle()
    {
        struct archive* handle = archive_read_new();
        if (!handle)
            throw std::bad_alloc();
        archive_read_support_format_tar(handle);
        archive_read_support_format_zip(handle);
        return handle;
    }

    /// libarchive's read callback. No exception may pass through the library, so it is saved for check() to throw.
    static la_ssize_t supply(struct archive*, void* context, const void** bytes)
    {
        auto& self = *static_cast<Archive*>(context);
        *bytes = self.m_storage.data();
        try {
            std::optional<std::size_t> count = 0;
            while (count == 0U) {
                throwIfStopped(self.m_stop);
                count = self.m_packed->read(self.m_storage);
            }
            return static_cast<la_ssize_t>(count.value_or(0));
        } catch (const std::exception&) {
            self.m_failure = std::current_exception();
            return -1;
        }
    }

    void check(int code) const
    {
        if (code == ARCHIVE_OK)
            return;
        if (m_failure)
            std::rethrow_exception(m_failure);
        const char* cause = archive_error_string(m_handle.get());
        throw BrokenStream(
            fmt::format("the archive is cut off, damaged or locked ({})", printable(cause ? cause : "")));
    }

    std::unique_ptr<ByteStream> m_packed;
    std::stop_token m_stop;
    std::vector<char> m_storage = std::vector<char>(pieceLength);
    std::exception_ptr m_failure;
    std::optional<Piece> m_firstPiece;
    std::unique_ptr<struct archive, int (*)(struct archive*)> m_handle{newHandle(), archive_read_free};
};

class MemberStream : public ByteStream
{
public:
    MemberStream(std::unique_ptr<Archive> archive, ArchiveMember member, bool mustBeAlone, bool checksAtEnd)
        : m_archive(std::move(archive))
        , m_member(std::move(member))
        , m_mustBeAlone(mustBeAlone)
        , m_checksAtEnd(checksAtEnd)
    {
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        try {
            if (!m_hasEnded && m_piece.bytes.empty() && m_piece.offset <= m_position)
                advance();
        } catch (const Cancelled&) {
            return 0; // The caller looks at the stop token next, and keeps what it has.
        }
        // A sparse file leaves its zeros out.
        if (m_piece.offset > m_position) {
            const std::size_t zeros = std::min<std::uint64_t>(m_piece.offset - m_position, into.size());
            std::fill_n(into.begin(), zeros, '\0');
            m_position += zeros;
            return zeros;
        }
        if (m_hasEnded)
            return std::nullopt;
        const std::size_t count = m_piece.bytes.copy(into.data(), into.size());
        m_piece.bytes.remove_prefix(count);
        m_position += count;
        return count;
    }

private:
    void advance()
    {
        const auto piece = m_archive->nextPiece();
        m_piece = piece.value_or(Archive::Piece{m_member.size.value_or(Bytes()).count(), {}});
        if (piece)
            return;
        std::vector<ArchiveMember> members{m_member};
        if (m_mustBeAlone)
            m_archive->listInto(members, [](const ArchiveMember&) { return true; });
        if (members.size() > 1)
            throw UnsettledMember::several(std::move(members));
        if (m_checksAtEnd)
            m_archive->drain();
        m_hasEnded = true;
    }

    std::unique_ptr<Archive> m_archive;
    ArchiveMember m_member;
    bool m_mustBeAlone;
    bool m_checksAtEnd;
    Archive::Piece m_piece;
    std::uint64_t m_position = 0;
    bool m_hasEnded = false;
};

/// Lists the members up to any damage. The damage is reported later, when the member is read.
template <typename Source, typename GoesOn>
std::vector<ArchiveMember> listed(Source source, const std::stop_token& stop, GoesOn goesOn)
{
    std::vector<ArchiveMember> members;
    try {
        Archive(std::move(source), stop).listInto(members, goesOn);
    } catch (const BrokenStream&) {
        return members;
    }
    return members;
}

} // namespace

UnsettledMember UnsettledMember::several(std::vector<ArchiveMember> members)
{
    return {"is an archive of several files", std::move(members)};
}

std::string_view archiveKindOf(std::string_view head)
{
    if (head.starts_with("PK\3\4"))
        return "zip";
    return head.size() > 264 && (head.substr(257, 6) == "ustar\0"sv || head.substr(257, 8) == "ustar  \0"sv) ? "tar"
                                                                                                             : "";
}

std::vector<ArchiveMember> membersOfFile(const std::string& path, const std::stop_token& stop)
{
    return listed(path, stop, [](const ArchiveMember&) { return true; });
}

std::vector<ArchiveMember> firstMembersOf(std::unique_ptr<ByteStream> archive, const std::stop_token& stop)
{
    std::uint64_t bytes = 0;
    return listed(std::move(archive), stop, [&](const ArchiveMember& member) {
        return (bytes += member.size.value_or(Bytes()).count()) < mostBytesSkimmed;
    });
}

OpenedMember openMember(std::unique_ptr<ByteStream> archive, const std::string& wanted, bool checksAtEnd,
                        const std::stop_token& stop)
{
    auto opened = std::make_unique<Archive>(std::move(archive), stop);
    std::vector<ArchiveMember> others;
    while (const auto member = opened->next()) {
        if (wanted.empty() ? mayBeTrace(*member) : member->name == wanted || "./" + member->name == wanted)
            return {member->name,
                    std::make_unique<MemberStream>(std::move(opened), *member, wanted.empty(), checksAtEnd)};
        if (mayBeTrace(*member) && others.size() < mostMembersListed)
            others.push_back(*member);
    }
    if (others.empty())
        throw InputError("is an archive with no trace in it");
    throw UnsettledMember(fmt::format("is an archive with no file named \"{}\"", printable(wanted)), std::move(others));
}

} // namespace cachescope
