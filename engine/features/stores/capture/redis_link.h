#pragma once

#include "engine/core/errors.h"
#include "engine/features/stores/capture/server_address.h"

#include <chrono>
#include <deque>
#include <functional>
#include <memory>

struct redisContext;

namespace cachescope {

/// The server wants a password, and none was given.
class PasswordNeeded : public InputError
{
public:
    using InputError::InputError;
};

/// The connection has ended, or the server has long been silent.
class LostConnection : public InputError
{
public:
    using InputError::InputError;
};

struct RedisReply
{
    bool isError = false;
    /// Neither is set for a nil. The texts last as long as the call that is given the reply.
    std::optional<std::string_view> text;
    std::optional<std::uint64_t> number;
    std::vector<std::string_view> items;

    /// An error's words, short and fit to be shown.
    std::string reason() const;
};

/// One connection to a server, on which commands can be sent ahead of their replies. Any call may throw LostConnection.
class RedisLink
{
public:
    using Take = std::function<void(const RedisReply&)>;

    /// Connects and signs in. Throws InputError or PasswordNeeded, which name neither the server nor the password.
    RedisLink(const ServerAddress& address, const std::string& password);

    void queue(std::initializer_list<std::string_view> words, Take take = {});
    void flush();
    /// Call it when the descriptor can be read. A reply that no command waits for goes to `takeOther`.
    void receive(const Take& takeOther = {});
    /// Flushes, and waits until every command has its reply.
    void settle(const Take& takeOther = {});

    int descriptor() const;
    /// Whether a command still lacks its reply.
    bool isWaiting() const;

private:
    void signIn(const ServerAddress& address, const std::string& password);

    std::unique_ptr<redisContext, void (*)(redisContext*)> m_context;
    std::string m_unsent;
    std::deque<Take> m_awaited;
    std::chrono::steady_clock::time_point m_sentAt;
};

} // namespace cachescope
