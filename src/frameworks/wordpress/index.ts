import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';

export const wordpress: Framework = {
  name: 'WordPress',
  guards: [
    encodingGuard({ calls: ['wp_json_encode()', 'wp_send_json()', 'wp_send_json_success()', 'wp_send_json_error()'] }),
  ],
};
