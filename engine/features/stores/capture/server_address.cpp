#include "engine/features/stores/capture/server_address.h"

#include "engine/core/errors.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <sys/un.h>

#include <algorithm>

namespace cachescope {
namespace {

[[noreturn]] void refuseAddress()
{
    throw UsageError("the address must be unix:PATH, HOST:PORT or redis://[USER@]HOST[:PORT]");
}

/// Takes the user and the database off a URL's remainder. MONITOR shows all databases, whichever is named.
std::string_view hostOfUrl(std::string_view rest, std::string& user)
{
    if (const std::size_t at = rest.rfind('@'); at != std::string_view::npos) {
        user = rest.substr(0, at);
        rest.remove_prefix(at + 1);
    }
    const std::size_t slash = std::min(rest.find('/'), rest.size());
    if (slash + 1 < rest.size() && !parseDecimal(rest.substr(slash + 1)))
        refuseAddress();
    return rest.substr(0, slash);
}

} // namespace

ServerAddress ServerAddress::parse(std::string_view text)
{
    constexpr std::string_view socketScheme = "unix:";
    constexpr std::string_view urlScheme = "redis://";
    text = trimmed(text);
    if (text.starts_with("rediss://"))
        throw UsageError("CacheScope does not speak TLS; run a tunnel such as stunnel, and give its local address");
    const std::size_t at = text.rfind('@');
    const std::size_t start =
        contains(text, "://") ? text.find("://") + 3 : (text.starts_with(socketScheme) ? socketScheme.size() : 0);
    if (contains(lowerCased(text), "password=") || (at != std::string_view::npos && text.find(':', start) < at))
        throw UsageError("a password does not belong in the address, where others can see it; put it in REDISCLI_AUTH, "
                         "or give it when asked");

    ServerAddress address;
    if (text.starts_with(socketScheme)) {
        address.socketPath = text.substr(text.starts_with("unix://") ? socketScheme.size() + 2 : socketScheme.size());
        // A longer path would be cut short, and so lead elsewhere.
        if (address.socketPath.empty() || address.socketPath.size() >= sizeof(sockaddr_un::sun_path))
            refuseAddress();
        return address;
    }
    const bool isUrl = text.starts_with(urlScheme);
    text = isUrl ? hostOfUrl(text.substr(urlScheme.size()), address.user) : text;
    const std::size_t colon = text.ends_with(']') ? std::string_view::npos : text.rfind(':');
    const auto port = colon != std::string_view::npos ? parseDecimal(text.substr(colon + 1))
                                                      : (isUrl ? std::optional<std::uint64_t>(6379) : std::nullopt);
    std::string_view host = text.substr(0, colon);
    const bool isBracketed = host.starts_with('[') && host.ends_with(']');
    host = isBracketed ? host.substr(1, host.size() - 2) : host;
    const auto isOfHost = [&](char c) {
        return isLetter(c) || isDigit(c) || contains(isBracketed ? ":.%" : ".-_", {&c, 1});
    };
    if (!port || *port == 0 || *port > UINT16_MAX || host.empty() || !std::ranges::all_of(host, isOfHost))
        refuseAddress();
    address.host = host;
    address.port = static_cast<std::uint16_t>(*port);
    return address;
}

std::string ServerAddress::name() const
{
    if (!socketPath.empty())
        return printable(socketPath);
    return contains(host, ":") ? fmt::format("[{}]:{}", host, port) : fmt::format("{}:{}", host, port);
}

} // namespace cachescope
