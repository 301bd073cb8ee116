services:
    settings:
        class: App\Settings
    App\Ledger:
        public: true
        lazy: true
        calls:
            - setUnit: ["@=service('settings').getCurrency()"]
