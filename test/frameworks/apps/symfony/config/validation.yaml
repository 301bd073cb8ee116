App\Signup:
    getters:
        named:
            - IsFalse: { message: 'Has a name.' }
