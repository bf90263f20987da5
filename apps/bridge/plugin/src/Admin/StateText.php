<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

use Galley\Bridge\Requests\Capability;
use Galley\Bridge\Requests\Destination;
use Galley\Bridge\Requests\PostState;
use Galley\Bridge\Requests\Sender;

/** Puts a post's state in an editor's words. All of it is plain text, which whoever shows it must escape. */
final class StateText
{
    private const COLLECTION_IS_LATE_AFTER = 5 * MINUTE_IN_SECONDS;

    public static function describe(Destination $destination, PostState $state): array
    {
        ['reason' => $reason, 'details' => $details] = $state->notes();
        $isViewable = ! empty($state->live->live_id) && is_post_publicly_viewable($state->post);
        return [
            'state' => $state->name,
            'label' => self::label($state),
            'text' => self::explanation($state),
            // What the proof found is for editors. Any other details are Galley's own message.
            'problems' => $reason === 'proof' ? $details : [],
            'details' => $reason === 'proof' ? '' : implode(' ', $details),
            'url' => $isViewable ? "$destination->home/?p={$state->live->live_id}&post_type={$state->post->post_type}" : '',
            'canSend' => $state->isWorthSending() && Sender::maySend($state->post),
        ];
    }

    /** What the current user is told after sending. */
    public static function sent(int $count): string
    {
        if ($count === 0) {
            return __('There was nothing to send: what you chose is live or waiting already.', 'galley-bridge');
        }
        if (Capability::isHeldBy(wp_get_current_user())) {
            /* translators: %d: a number of posts. */
            $text = _n('%d item is on its way to live.', '%d items are on their way to live.', $count, 'galley-bridge');
            return sprintf($text, $count);
        }
        /* translators: %d: a number of posts. */
        return sprintf(_n('%d item was sent for approval.', '%d items were sent for approval.', $count, 'galley-bridge'), $count);
    }

    private static function label(PostState $state): string
    {
        if ($state->name === 'live' && $state->post->post_status === 'trash') {
            return __('Not on live', 'galley-bridge');
        }
        if ($state->name === 'live' && $state->notes()['reason'] === 'proof') {
            return __('Live, with problems', 'galley-bridge');
        }
        return [
            'live' => _x('Live', 'state of a post', 'galley-bridge'),
            'changed' => _x('Changed', 'state of a post', 'galley-bridge'),
            'waiting' => _x('Waiting', 'state of a post', 'galley-bridge'),
            'decision' => __('Needs a decision', 'galley-bridge'),
            'failed' => _x('Failed', 'state of a post', 'galley-bridge'),
            'ignored' => __('Stays here', 'galley-bridge'),
        ][$state->name];
    }

    private static function explanation(PostState $state): string
    {
        switch ($state->name) {
            case 'live':
                return self::whenLive($state);
            case 'changed':
                return self::whenChanged($state);
            case 'waiting':
                return self::whenWaiting($state->request, $state->notes()['reason']);
            case 'decision':
                return $state->notes()['reason'] === 'conflict'
                    ? __('The live site has changes that clash with these. Somebody has to choose in Galley.', 'galley-bridge')
                    : __('It cannot go live as things stand. Somebody has to decide in Galley.', 'galley-bridge');
            case 'failed':
                return self::whenFailed($state->notes()['reason']);
            default:
                return __('Galley has been told to leave this one alone.', 'galley-bridge');
        }
    }

    private static function whenLive(PostState $state): string
    {
        $status = $state->post->post_status;
        if ($state->notes()['reason'] === 'proof') {
            return __('Galley checked the live site afterwards, and found this:', 'galley-bridge');
        }
        if (($state->live->remark ?? '') === 'edited') {
            return __('It has been edited on the live site since.', 'galley-bridge');
        }
        if (in_array($status, ['draft', 'pending', 'future', 'private'], true)) {
            return __('Visitors do not see it there, since it is not published.', 'galley-bridge');
        }
        return $state->notes()['reason'] === 'proved' ? __('Galley checked it there, and found nothing wrong.', 'galley-bridge') : '';
    }

    private static function whenChanged(PostState $state): string
    {
        switch ($state->request->state ?? null) {
            case null:
                break;
            case 'cancelled':
                return __('The request to send it was declined.', 'galley-bridge');
            case 'rolled_back':
                return __('It went live, and was taken back.', 'galley-bridge');
            default:
                return __('It was edited after it was sent. Send it again to put this version live.', 'galley-bridge');
        }
        if ($state->post->post_status === 'trash') {
            return __('It is still on the live site. Sending it moves it to the trash there.', 'galley-bridge');
        }
        return empty($state->live->live_id) ? __('It is not on the live site yet.', 'galley-bridge') : '';
    }

    private static function whenWaiting(object $request, ?string $reason): string
    {
        if ($reason === 'unreachable') {
            return __('Galley has trouble reaching one of the sites, and keeps trying.', 'galley-bridge');
        }
        $isUncollected = $request->state === 'sent';
        if ($isUncollected && time() - max((int) $request->sent_at, Destination::collectedAt()) > self::COLLECTION_IS_LATE_AFTER) {
            return __('Galley has not collected it yet. Ask an administrator whether Galley is running.', 'galley-bridge');
        }
        $name = wp_specialchars_decode((string) get_the_author_meta('display_name', (int) $request->user_id), ENT_QUOTES);
        $text = $request->state === 'requested' || ($isUncollected && ! $request->may_ship)
            /* translators: %s: a user's name. */
            ? __('Sent by %s. It goes live once somebody approves it.', 'galley-bridge')
            /* translators: %s: a user's name. */
            : __('Sent by %s. It is on its way.', 'galley-bridge');
        return sprintf($text, $name ?: __('a former user', 'galley-bridge'));
    }

    private static function whenFailed(?string $reason): string
    {
        return [
            'edited' => __('It was edited after it was sent, so it did not go live. Check it, and send it again.', 'galley-bridge'),
            'untracked' => __('Galley does not carry it to the live site. Ask an administrator.', 'galley-bridge'),
            'unreachable' => __('Galley had trouble reaching one of the sites. Send it again later.', 'galley-bridge'),
            'held' => __('An earlier release has it, and is still waiting. Send it again after that one.', 'galley-bridge'),
            'blocked' => __('Something else needs a decision in Galley first. Ask an administrator.', 'galley-bridge'),
        ][$reason === 'conflict' ? 'blocked' : "$reason"]
            ?? __('Galley could not put it on the live site. Ask an administrator.', 'galley-bridge');
    }
}
