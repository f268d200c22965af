// What reports make of C++. `warnings NAME` runs one case. A comment in capitals marks a line that a report must name.
#include <atomic>
#include <condition_variable>
#include <future>
#include <iostream>
#include <map>
#include <memory>
#include <mutex>
#include <queue>
#include <shared_mutex>
#include <string>
#include <thread>
#include <vector>

namespace bank {
struct Account {
    std::mutex guard;
    long balance = 0;

    void deposit(long amount) { balance += amount; }  // DEPOSIT

    void transfer(Account &to) {
        std::lock_guard mine(guard);
        std::lock_guard theirs(to.guard);  // TRANSFER
        to.balance++;
    }
};
Account alice, bob;
}  // namespace bank

static void race() {
    auto account = std::make_unique<bank::Account>();
    std::thread other([&] { account->deposit(1); });
    account->deposit(2);
    other.join();
}

static void pay() { bank::alice.transfer(bank::bob); }

static void deadlock() {
    std::thread other(pay);
    bank::bob.transfer(bank::alice);
    other.join();
}

static const std::string &motto() {
    static const std::string text = "made once, by whichever thread comes first";
    return text;
}

// All of this is synchronised, much of it inside the standard library.
static void safe() {
    std::mutex guard;
    std::condition_variable changed;
    std::queue<std::shared_ptr<std::string>> work;
    std::shared_mutex table_guard;
    std::map<std::string, int> table;
    std::once_flag once;
    std::atomic<int> finished{0};
    std::atomic<bool> flag{false};
    int settled = 0;
    std::vector<std::thread> workers;
    for (int i = 0; i < 2; i++) {
        workers.emplace_back([&] {
            std::call_once(once, [&] { settled = 1; });
            std::unique_lock hold(guard);
            changed.wait(hold, [&] { return !work.empty(); });
            auto item = work.front();
            work.pop();
            hold.unlock();
            std::scoped_lock both(table_guard, guard);
            table[*item + motto()] += settled;
            flag.store(true, std::memory_order_relaxed);
            finished++;
        });
    }
    auto shared = std::make_shared<std::string>(motto());
    for (int i = 0; i < 2; i++) {
        std::lock_guard hold(guard);
        work.push(shared);
        changed.notify_one();
    }
    shared.reset();
    auto size = std::async(std::launch::async, [&] {
        std::shared_lock hold(table_guard);
        return std::vector<size_t>{table.size(), flag.load(std::memory_order_relaxed)};
    });
    bool few = size.get()[0] <= 1;
    for (auto &worker : workers) worker.join();
    std::cout << finished << ' ' << few << std::endl;
}

int main(int, char **argv) {
    std::map<std::string, void (*)()> cases{{"race", race}, {"deadlock", deadlock}, {"safe", safe}};
    cases.at(argv[1])();
}
