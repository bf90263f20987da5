<?php

declare(strict_types=1);

namespace Galley\Bridge\Http;

/** A failure with a stable code, and a message for the person who runs Galley. */
final class Refusal extends \RuntimeException
{
    public string $reason;

    public function __construct(string $reason, string $message)
    {
        parent::__construct($message);
        $this->reason = $reason;
    }

    /** @param mixed $result What a WordPress function returned. */
    public static function onError($result): void
    {
        if (is_wp_error($result)) {
            $detail = $result->get_error_data();
            $message = $result->get_error_message() . (is_string($detail) ? " $detail" : '');
            throw new self('wordpress_refused', wp_strip_all_tags($message));
        }
    }
}
