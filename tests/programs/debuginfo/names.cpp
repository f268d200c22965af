// Templates, lambdas and much of the C++ library, for the reader of debug information.
#include <array>
#include <atomic>
#include <mutex>
#include <thread>

namespace bank {
template <typename T> struct Account {
    std::mutex guard;
    std::atomic<int> visits;
    T balance;

    __attribute__((noinline)) void withdraw(T amount) {
        std::lock_guard hold(guard);
        balance -= amount;
    }
};
std::array<Account<long>, 3> accounts;
} // namespace bank

int main() {
    std::thread clerk([] { bank::accounts[1].withdraw(70); });
    clerk.join();
    return bank::accounts[2].visits++;
}
