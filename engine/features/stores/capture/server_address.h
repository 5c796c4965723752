#pragma once

#include <cstdint>
#include <string>

namespace cachescope {

struct ServerAddress
{
    /// Either a Unix socket, or a host and its port.
    std::string socketPath;
    std::string host;
    std::uint16_t port = 0;
    /// For a server with access control lists. Empty for its default user.
    std::string user;

    /// "unix:PATH", "HOST:PORT" or "redis://[USER@]HOST[:PORT][/DATABASE]". Throws UsageError, which never repeats the
    /// text, since that may hold a password.
    static ServerAddress parse(std::string_view text);
    /// "cache.example:6379"
    std::string name() const;
};

} // namespace cachescope
